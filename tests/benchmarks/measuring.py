"""Timing whole processes, and printing the table."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parent


def line(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def script(name, *arguments):
    return [sys.executable, HERE / name, *map(str, arguments)]


def phasegui(*arguments):
    return [sys.executable, "-m", "phasegui", *arguments]


def peak_gb(pid="self"):
    """Linux only. Unlike getrusage, it does not count the parent that the process was forked from."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1e6 if "VmHWM" in status else 0


def once(command):
    """Seconds from start to exit, and peak memory in GB."""
    os.sync()
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, peak_gb(process.pid))
            time.sleep(0.005)
        if process.returncode:
            sys.exit(f"{command} failed: {process.stderr.read().decode()}")
    return time.perf_counter() - start, peak


def medians(commands, measure=lambda command: once(command)[0], rounds=5):
    """The commands take turns, so that a busy moment slows them all alike."""
    times = [[measure(command) for command in commands.values()] for _ in range(rounds)]
    return dict(zip(commands, map(statistics.median, zip(*times, strict=True)), strict=True))
