"""Delimited and aligned text: finding its header, splitting its lines, and writing CSV."""
