"""Signals arrive at a chosen call, so that no test depends on timing."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import CLEAN, read_rows

from phasegui.files import temporary

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")

SCRIPT = """
import os, pkgutil, signal, sys
from phasegui.cli import main

owner, name, stop, manner = sys.argv[1:5]
del sys.argv[1:5]
owner, stop = pkgutil.resolve_name(owner), getattr(signal, stop)
signal.signal(stop, signal.SIG_IGN if manner == "under_nohup" else signal.SIG_DFL)

def plainly():
    signal.raise_signal(stop)

under_nohup = plainly

class in_a_finaliser:
    def __del__(self):
        plainly()

def in_a_library():
    try:
        plainly()
    except BaseException as error:
        raise RuntimeError from error

def call_and_signal(*arguments, original=getattr(owner, name)):
    answer = original(*arguments)
    globals()[manner]()
    return answer

setattr(owner, name, call_and_signal)
sys.exit(main())
"""
MID_WORKBOOK = ("xlsxwriter.worksheet:Worksheet", "write_number")


@pytest.fixture
def signalled(tmp_path):
    def run(call, stop, manner, output):
        command = [sys.executable, "-c", SCRIPT, *call, stop, manner, "correct", CLEAN, "--satellite=PAGEOS"]
        environment = os.environ | {"TMPDIR": str(tmp_path)}
        return subprocess.run([*command, "-o", output], capture_output=True, text=True, env=environment)

    return run


@pytest.mark.parametrize(
    ("stop", "manner"), [("SIGINT", "in_a_finaliser"), ("SIGTERM", "in_a_library"), ("SIGHUP", "plainly")]
)
def test_an_interrupt_leaves_the_old_file_and_nothing_else(signalled, write, tmp_path, stop, manner):
    old = write("old", "out.xlsx")
    run = signalled(MID_WORKBOOK, stop, manner, old)
    assert (run.returncode, run.stderr) == (130, "phasegui: Interrupted. No file was written.\n")
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


def test_an_interrupt_after_the_file_is_in_place_does_not_deny_it(signalled, tmp_path, clean_rows):
    run = signalled(("pathlib:Path", "replace"), "SIGTERM", "plainly", tmp_path / "out.csv")
    assert (run.returncode, "Interrupted" in run.stderr) == (0, False)
    assert read_rows((tmp_path / "out.csv").read_text()) == clean_rows


def test_an_ignored_signal_stays_ignored(signalled, tmp_path):
    assert signalled(MID_WORKBOOK, "SIGHUP", "under_nohup", tmp_path / "out.xlsx").returncode == 0
    assert list(tmp_path.iterdir()) == [tmp_path / "out.xlsx"]


def test_ctrl_c_ends_a_wait_for_standard_input():
    with subprocess.Popen(
        [sys.executable, "-m", "phasegui", "correct", "-"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"\n" * 2_000_000)  # more than a pipe holds, so the program is reading when this returns
        process.stdin.flush()
        for _ in range(300):  # as a user would, since Python sees a signal between two reads only after the next
            process.send_signal(signal.SIGINT)
            try:
                process.wait(0.2)
                break
            except subprocess.TimeoutExpired:
                continue
        assert process.returncode == 130


def test_a_draft_is_closed_before_it_is_removed_as_windows_demands(tmp_path, monkeypatch):
    was_closed = []
    with temporary.name_in(tmp_path) as draft, temporary.opened(draft) as file:
        file.write(b"half a row")
        monkeypatch.setattr(Path, "unlink", lambda path: was_closed.append(file.closed) or os.remove(path))
        temporary.remove_all()
        assert (was_closed, list(tmp_path.iterdir())) == ([True], [])
