"""Directions from x and y, by the header of a solved image or by reference stars. `rows.py` is the way in."""
