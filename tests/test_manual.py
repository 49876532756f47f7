"""The manual's examples run, and give what it shows."""

import doctest
import re
import shlex
import shutil

import pytest
from helpers import ROOT

from phasegui.gui.shell.manual import chapters

DOCS = ROOT / "docs"
TEXTS = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *DOCS.glob("*.md"))}


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def pages_with(language):
    return [pytest.param(text, id=path.name) for path, text in TEXTS.items() if blocks(language, text)]


@pytest.fixture
def in_a_clone(write, tmp_path, monkeypatch):
    write(blocks("csv", TEXTS[DOCS / "first-correction.md"])[0], "plate.csv")
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("in_a_clone")
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("text", pages_with("python"))
def test_python_examples(text):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("python", text)), {}, "manual", None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted
    assert not result.failed


@pytest.mark.usefixtures("in_a_clone")
@pytest.mark.parametrize("text", pages_with("console"))
def test_commands(text, cli):
    for example in "".join(blocks("console", text)).split("$ phasegui ")[1:]:
        command, _, shown = example.partition("\n")
        got = cli(*shlex.split(command))
        assert got.code == 0, got.err
        assert shown in ("", got.out)


def test_every_page_is_in_help_and_every_link_leads_somewhere():
    assert {path.name for path in chapters()} == {path.name for path in DOCS.glob("*.md")}
    for path, text in TEXTS.items():
        assert all((path.parent / target).is_file() for target in re.findall(r"\]\(([^)]+)\)", text)), path


@pytest.mark.parametrize(
    ("command", "pages"),
    [
        ("correct", ["command-line.md"]),
        ("passes", ["passes.md"]),
        ("triangulate", ["command-line.md", "triangulation.md"]),
        ("locate", ["command-line.md", "triangulation.md"]),
        ("residuals", ["command-line.md", "residuals.md"]),
    ],
)
def test_every_option_is_documented(cli, command, pages):
    options = set(re.findall(r"--[a-z][a-z-]+", cli(command, "--help").out)) - {"--help"}
    assert options <= set(re.findall(r"--[a-z][a-z-]+", " ".join(TEXTS[DOCS / page] for page in pages)))


def test_the_files_that_the_architecture_names_exist():
    names = re.findall(r"`(\w+/[\w/]+(?:\.py)?)`", TEXTS[DOCS / "architecture.md"])
    assert [name for name in names if not any((root / name).exists() for root in (ROOT, ROOT / "phasegui"))] == []
