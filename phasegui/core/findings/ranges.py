"""Findings about a row's range."""
