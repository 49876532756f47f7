"""The parts of the Plates page for a plate that is measured in x and y."""
