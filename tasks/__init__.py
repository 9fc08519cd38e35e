"""Prefect tasks: thin wrappers of the stages."""
