"""Findings about precise orbits, and residuals against an orbit."""
