"""Findings about files of element sets, and lists of stations."""
