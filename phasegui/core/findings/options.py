"""Findings about the options of a command."""
