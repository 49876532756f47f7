"""Findings: every note, doubt and refusal that the program can give, as data.

`finding.py` defines what a finding is. The other modules list the kinds of finding by topic, each with its stable code
and its words, and `catalogue.py` looks a kind up by its code. Nothing here imports more than the standard library.
"""
