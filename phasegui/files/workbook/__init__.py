"""Excel workbooks (xlsx)."""

ABOUT = "About"
"""The sheet on which we write the version and the settings."""
