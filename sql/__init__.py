"""Migrations, staging and marts."""
