"""Findings about a table's columns, units and cells."""
