import os
import socket

import pytest
from astropy.utils import iers
from helpers import CLEAN, Run
from hypothesis import Phase, settings

from phasegui.cli import main

os.environ["QT_QPA_PLATFORM"] = os.environ.get("PHASEGUI_TEST_PLATFORM", "offscreen")
iers.conf.auto_download, iers.conf.auto_max_age = False, None  # for the answers that tests get from astropy
settings.register_profile(
    "seeded", derandomize=True, max_examples=40, deadline=None, phases=[Phase.generate], database=None
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test reads or writes the real user's preferences."""
    monkeypatch.setenv("PHASEGUI_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    """Neither the program nor a test may use the network."""
    monkeypatch.setattr(socket, "getaddrinfo", lambda host, *_, **__: pytest.fail(f"{host} was looked up"))


@pytest.fixture
def cli(capfdbinary):
    def run(*arguments):
        try:
            code = main([str(each) for each in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = capfdbinary.readouterr()
        return Run(code, out.decode(), err.decode())

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="plate.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def correct(cli, write):
    """`phasegui correct` on a text, for PAGEOS unless other options are given."""
    return lambda content, *options: cli("correct", write(content), *(options or ("--satellite", "PAGEOS")))


@pytest.fixture
def clean_rows(cli):
    return cli("correct", CLEAN, "--satellite", "PAGEOS").rows
