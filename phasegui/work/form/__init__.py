"""The observation that a user types: its fields, its answer, and both in words."""
