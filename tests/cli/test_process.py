import os
import subprocess
import sys

import pytest
from helpers import CLEAN, read_rows


def test_correct_loads_neither_qt_nor_astropy():
    script = f"""import sys; from phasegui.cli import main
main(["correct", {str(CLEAN)!r}, "--satellite=pageos", "--station=39,-77,50"])
sys.exit(any(name in sys.modules for name in ("PySide6", "astropy")))"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX terminal")
def test_a_terminal_gets_a_progress_bar():
    script = """import time; from phasegui.cli.terminal import progress_bar
with progress_bar() as advance: time.sleep(0.6); advance(0.5)"""
    reader, terminal = os.openpty()
    subprocess.run([sys.executable, "-c", script], stderr=terminal, check=True)
    os.set_blocking(reader, False)
    assert b"50%" in os.read(reader, 1000)


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
@pytest.mark.parametrize("streams", ["2>&-", "2>/dev/full", "<&- >&- 2>&-"])
def test_a_standard_error_that_is_absent_or_fails_stops_nothing(tmp_path, clean_rows, streams):
    command = [sys.executable, "-m", "phasegui", "correct", CLEAN, "--satellite=PAGEOS", "-o", tmp_path / "out.csv"]
    assert subprocess.run(["sh", "-c", f'exec "$@" {streams}', "sh", *command]).returncode == 0
    assert read_rows((tmp_path / "out.csv").read_text()) == clean_rows


def test_wildcards_are_expanded_unless_a_file_has_that_name(cli, write, tmp_path):
    for name in ("a1.csv", "a2.csv", "a[1].csv"):
        write(CLEAN.read_text(), name)
    sources = cli("correct", tmp_path / "a?.csv", tmp_path / "a[1].csv", "--satellite=PAGEOS").text("source")
    assert [os.path.basename(each) for each in sources[::4]] == ["a1.csv", "a2.csv", "a[1].csv"]
    assert "b*.csv" in cli("correct", tmp_path / "b*.csv").err
