"""Findings about work files, what is remembered, and edits."""
