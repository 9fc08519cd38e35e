"""Voyage logs: column mapping, plausibility, and reports into passages."""
