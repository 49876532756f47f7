"""From places on a plate to directions, by a fit to the stars on the same plate."""
