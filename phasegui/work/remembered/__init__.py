"""What is remembered between runs, in the user's own folder: stations, orbits and import choices."""
