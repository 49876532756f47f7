"""Findings about reading and writing files."""
