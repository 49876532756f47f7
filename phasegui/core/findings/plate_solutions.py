"""Findings about plates that are measured in x and y."""
