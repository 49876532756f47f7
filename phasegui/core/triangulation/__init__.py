"""The adjustment: each event's path, and the stations' clocks and places, fitted to all the images at once.

`adjustment.adjust` is the way in. Vectors are Earth-fixed, angles are in radians, and times are seconds of TAI.
"""
