"""Timing whole processes, and printing the table."""

import compileall
import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LAST_RELEASE = "254e53d"


def line(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def compare(what, ours, baseline, theirs, target, more=""):
    line(what, f"{ours:.2f} s", f"{baseline} {theirs:.2f} s", f"{ours / theirs:.2f} ×{more}", target)


def script(name, *arguments):
    return [sys.executable, HERE / name, *map(str, arguments)]


def phasegui(*arguments):
    return [sys.executable, "-m", "phasegui", *arguments]


@cache
def last_release(folder):
    """Its tree, from git's history."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", LAST_RELEASE], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tree:
        tree.extractall(folder / LAST_RELEASE)
    compileall.compile_dir(folder / LAST_RELEASE / "phasegui", quiet=1)
    return folder / LAST_RELEASE


def by_last_release(folder, command):
    """The same Python command, with the last release's package in place of ours."""
    return ["env", "-C", last_release(folder), f"PYTHONPATH={last_release(folder)}", *command]


def peak_gb(pid="self"):
    """Linux only. Unlike getrusage, it does not count the parent that the process was forked from."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1e6 if "VmHWM" in status else 0


def once(command):
    """Seconds from start to exit, and peak memory in GB."""
    os.sync()
    start, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as said, subprocess.Popen(command, stderr=said) as process:
        while process.poll() is None:
            peak = max(peak, peak_gb(process.pid))
            time.sleep(0.005)
        if process.returncode:
            said.seek(0)
            sys.exit(f"{command} failed: {said.read().decode()}")
    return time.perf_counter() - start, peak


def medians(commands, measure=lambda command: once(command)[0], rounds=5):
    """The commands take turns, so that a busy moment slows them all alike."""
    times = [[measure(command) for command in commands.values()] for _ in range(rounds)]
    return dict(zip(commands, map(statistics.median, zip(*times, strict=True)), strict=True))
