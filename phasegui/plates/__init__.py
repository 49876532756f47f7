"""Text and files to observations and back. No Qt."""
