"""From orbits and stations to a table of visible passes, or to the plate that a camera would take of them."""
