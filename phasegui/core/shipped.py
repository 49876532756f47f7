"""Where the files that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel or a bundle holds these folders inside the package; a checkout holds them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
EXAMPLES = RESOURCES / "examples"
EXAMPLE_ORBITS = RESOURCES / "simulated-orbits.tle"
MANUAL = _ROOT / "docs"
THREE_STATIONS = "PAGEOS from three stations (simulated)"
