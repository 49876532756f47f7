"""Physics on numpy arrays. No Qt and no user files. Vectors have shape (3, n)."""
