"""Which column of a table is which, and in what unit. What a table leaves open becomes a Question.

`inference.infer_layout` is the way in. It gives the columns their roles (`roles.py`), settles their units
(`time_style.py`, `angle_units.py`, `length_units.py`), and adds what the file states about them (`statements.py`).
"""
