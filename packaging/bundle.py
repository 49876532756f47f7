"""Builds dist/phasegui, a folder that runs without Python: python packaging/bundle.py"""

import shutil
import subprocess
import sys

from start import ROOT, environment, provide_system_libraries

if __name__ == "__main__":
    provide_system_libraries()
    # An environment of its own: with pytest installed, PyInstaller would pull in astropy's tests.
    python = environment(ROOT / "build" / "environment", "--editable", str(ROOT), "pyinstaller", "pillow")
    if subprocess.call([python, "-m", "PyInstaller", "--noconfirm", "packaging/phasegui.spec"], cwd=ROOT):
        sys.exit("PyInstaller failed. Its message is above.")
    if sys.platform == "linux":
        for name in ("packaging/phasegui.desktop", "packaging/add-to-menu.sh", "resources/icon.svg"):
            shutil.copy(ROOT / name, ROOT / "dist" / "phasegui")
    print(f"Built {ROOT / 'dist' / 'phasegui'}")
