"""When satellites on real orbits are up, sunlit and in a dark sky, and how they look then.

Times are seconds since the midnight (UTC) of a search's first day, and vectors are Earth-fixed. Many objects are
worked on at once: beside each array of times goes an array `owner` that says which object each time is for.
"""
