"""The figures that pages share, and how figures are painted and printed."""
