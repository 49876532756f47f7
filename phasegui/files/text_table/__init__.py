"""Delimited and aligned text, as people save it.

`reader.py` is the way in. It finds the header (`heading.py`), reads what the titles state (`titles.py`), tells the
rows from other lines (`line_kinds.py`), and splits the rows into cells (`splitting.py`). `writer.py` writes CSV.
"""
