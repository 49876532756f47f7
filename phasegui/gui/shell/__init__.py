"""Starting the program, its frame and menus, and opening and saving files."""
