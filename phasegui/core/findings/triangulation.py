"""Findings about triangulated events and located stations."""
