"""The window: one state object, and one module a panel. No physics and no parsing."""
