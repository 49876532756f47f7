"""The window: a shell, a folder for each page, and what the pages share. No physics and no parsing."""
