"""The CCSDS Tracking Data Message (TDM), as the Blue Book 503.0-B-2 defines it.

A message is a header and segments. A segment is metadata, then records such as `ANGLE_1 = time value`. Both readers
turn their form into keyword lines. segment.py reads the metadata, records.py joins the records into rows, and
table.py makes the table.
"""

import polars as pl

KEY = pl.col("key")
VALUE = pl.col("value")
"""A keyword line's two sides. The frames of such lines also have `line` and `text`."""

CORRECTED_MARK = "phase-corrected"
"""Starts a comment that we write, so that the angles are not corrected twice."""
FLAGS_MARK = "phasegui flags:"
"""Starts a comment that we write, with the codes of the findings that a segment's rows have."""
