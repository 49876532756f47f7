"""Every speed figure beside its baseline, in one run: python tests/benchmarks [PART ...]"""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

import command_line
import corners
import plate_solution
import residuals
import sky
import triangulation
import window
from measuring import ROOT

PARTS = {
    "command-line": command_line.run,
    "corners": corners.run,
    "plates": plate_solution.run,
    "residuals": residuals.run,
    "sky": sky.run,
    "triangulation": triangulation.run,
    "window": window.run,
}

compileall.compile_dir(ROOT / "phasegui", quiet=1)  # as an installer does
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| work | ours | baseline | figure | target |\n|---|---|---|---|---|", flush=True)
with tempfile.TemporaryDirectory() as folder:
    os.environ["PHASEGUI_HOME"] = folder
    for name in sys.argv[1:] or PARTS:
        PARTS[name](Path(folder))
