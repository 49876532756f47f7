"""How people spell values: numbers, angles, times, places and the names of columns. It knows no file format."""
