"""Thin back ends for HiGHS and Gurobi."""
