"""Findings about a row's time, direction, sphere and station."""
