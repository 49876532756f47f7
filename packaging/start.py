"""From a checkout to a running program, with nothing but Python 3.11 or newer.

python packaging/start.py [ARGUMENT...]   run phasegui; with no argument, its window
python packaging/start.py test [OPTION...]   run the tests; the options go to pytest
"""

from __future__ import annotations

import compileall
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from phasegui.cli.arguments import COMMANDS  # noqa: E402
from phasegui.gui.shell.system_libraries import install_command, missing_libraries, remedy  # noqa: E402

PINS = ROOT / "packaging" / "versions.txt"


def _succeeds(*command: str | Path) -> bool:
    # Standard output is the program's own.
    return subprocess.call(command, stdout=sys.stderr, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}) == 0


def _install_system(command: list[str]) -> None:
    """On Linux, as root or with a sudo that needs no password. Otherwise it does nothing."""
    if sys.platform != "linux":
        return
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not command or (prefix and not (shutil.which("sudo") and _succeeds(*prefix, "true"))):
        return
    print(f"Installing system packages: {' '.join(command)}", file=sys.stderr)
    if command[0] == "apt-get":
        _succeeds(*prefix, "apt-get", "update", "-qq")
    _succeeds(*prefix, *command)


def provide_system_libraries() -> None:
    if missing := missing_libraries():
        _install_system(install_command(missing))
    if missing := missing_libraries():
        print(remedy(missing), file=sys.stderr)


def environment(folder: Path, *requirements: str) -> Path:
    """The Python of a virtual environment that has these. It is made again when the project's needs change."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / "installed.txt"
    state = "\n".join(
        [str(ROOT), PINS.read_text(), (ROOT / "pyproject.toml").read_text(encoding="utf-8"), *requirements]
    )
    if python.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == state:
        return python
    print(f"Setting up {folder}. The first time takes a minute or two.", file=sys.stderr)
    create = (sys.executable, "-m", "venv", "--clear", str(folder))
    if not _succeeds(*create):
        if shutil.which("apt-get"):  # Debian ships venv apart from Python
            _install_system(["apt-get", "install", "-y", "python3-venv"])
        if not _succeeds(*create):
            sys.exit("Python cannot make an environment. On Debian, run:\n  sudo apt-get install -y python3-venv")
    install = (str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements)
    if not _succeeds(*install, "--constraint", PINS):
        print("The tested versions could not be installed for this Python. Trying the newest.", file=sys.stderr)
        if not _succeeds(*install):
            sys.exit("The packages could not be installed. Check the network connection, and see pip's message above.")
    stamp.write_text(state, encoding="utf-8")
    return python


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"phasegui needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    needs_qt = not arguments or arguments[0] not in COMMANDS
    if needs_qt:
        provide_system_libraries()
    python = environment(ROOT / ".venv", "--editable", f"{ROOT}[dev]")
    compileall.compile_dir(ROOT / "phasegui", quiet=2)
    if arguments[:1] == ["test"]:
        return subprocess.call([python, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    command = [str(python), "-m", "phasegui", *arguments]
    if os.name != "nt":
        os.execv(python, command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
