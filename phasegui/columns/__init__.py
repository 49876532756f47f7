"""Which column of a table is which, and in what unit. What a table leaves open becomes a Question."""
