"""Bringing the rays of several cameras together. Directions and places are in ICRS, and times in seconds of TAI."""
