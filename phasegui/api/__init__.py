"""The public functions, one a file. They hand their arguments to the code that the window and the commands use."""
