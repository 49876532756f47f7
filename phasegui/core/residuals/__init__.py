"""Observed minus computed against a known orbit, with the clocks and the scale of the phase correction fitted."""
