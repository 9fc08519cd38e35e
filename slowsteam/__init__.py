"""Voyage logs in, proven plans for speeds, ships and container routing out."""
