"""A plate solution as the options give it, as a work file stores it, and as the window sums it up."""
