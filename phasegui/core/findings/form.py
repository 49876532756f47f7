"""Findings about the form for one observation."""
