"""In place of the stock hook, which imports every part of astropy and fails where matplotlib is absent."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

_USED = ("constants", "coordinates", "io", "table", "time", "units", "utils")

hiddenimports = [
    name for part in _USED for name in collect_submodules(f"astropy.{part}", lambda name: ".tests" not in name)
]
# The unit and angle parsers read their tables from source files.
datas = collect_data_files("astropy", excludes=["**/tests"]) + copy_metadata("astropy") + copy_metadata("numpy")
datas += collect_data_files("astropy", include_py_files=True, includes=["**/*_parsetab.py", "**/*_lextab.py"])
