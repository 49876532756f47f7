"""The Plates page: the correction of a whole file."""
