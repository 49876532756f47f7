"""Options, each declared once with its type, unit and help, for the command line, scripts and the window alike."""
