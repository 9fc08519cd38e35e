"""Fuel curves: fit, gates and fallback."""
