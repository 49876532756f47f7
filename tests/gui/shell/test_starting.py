import subprocess
import sys

IMPORTED_BY_THE_FIRST_RESULT = """
import sys
from PySide6.QtWidgets import QApplication
from phasegui.gui.shell.application import open_window
window = open_window(QApplication([]))
window.start([])
assert not window.session.form.answer.faults
print(*sys.modules)
window.shut_down()
"""


def test_the_first_result_does_not_wait_for_what_it_does_not_need():
    run = subprocess.run([sys.executable, "-c", IMPORTED_BY_THE_FIRST_RESULT], capture_output=True, text=True)
    imported = set(run.stdout.split())
    assert "phasegui.gui.observation.page" in imported, run.stderr
    assert not imported & {"astropy", "scipy", "pyqtgraph", "phasegui.columns.inference", "phasegui.gui.plates"}
    assert not imported & {"phasegui.reduction.plate_solution", "phasegui.files.orbit_files"}
