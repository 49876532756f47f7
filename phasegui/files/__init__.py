"""Bytes to tables of text cells, and back. Each family of formats has a folder, and formats.py lists them all."""
