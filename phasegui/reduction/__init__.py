"""From a table's cells to corrected rows. The window, the command line and scripts all pass through here."""
