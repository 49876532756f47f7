"""Findings about a search for passes."""
