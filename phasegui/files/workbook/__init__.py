"""Excel workbooks (xlsx).

To be read, a workbook's parts are listed (package.py) and cut into blocks of rows (blocks.py). Each sheet then becomes
lines of text (sheets.py), in which reader.py looks for a table as in any text file.
"""

ABOUT = "About"
"""The sheet on which we write the version and the settings."""
