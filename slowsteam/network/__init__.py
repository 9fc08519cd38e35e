"""The liner network: typed tables, their checks, distances and container routes."""
