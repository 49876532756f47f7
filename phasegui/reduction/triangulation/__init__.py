"""From the rows of one or more plates to the points in which their rays meet."""
