"""Element sets in the forms in which people have them.

`reader.py` is the way in. A TLE is read by `tle.py`, after `tle_wrappers.py` has taken it out of whatever is around it.
An OMM becomes plain records in `omm_records.py`, whatever its syntax, and `omm.py` checks and converts those.
"""
