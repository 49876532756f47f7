"""Findings about how far an orbit can be trusted."""
