"""Findings are data: each kind is listed in the manual, and names its options in no voice of its own."""

import ast
import pickle
import re
import runpy

import pytest
from helpers import ROOT

from phasegui.api.warning_classes import as_keyword, warning_for
from phasegui.cli.terminal import as_flag
from phasegui.core import findings
from phasegui.core.errors import InputError
from phasegui.core.findings.catalogue import TOPICS, all_kinds, kinds_of_topic
from phasegui.core.findings.ranges import ORBIT_DISAGREES
from phasegui.core.findings.stored import as_cell, from_cell
from phasegui.work.commands import COMMANDS, command_named

SOURCES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "phasegui").rglob("*.py")}
DISAGREEMENT = ORBIT_DISAGREES(used="that you gave", other_km=1534.27)


def nodes(*node_types):
    return [(path, node) for path, tree in SOURCES.items() for node in ast.walk(tree) if isinstance(node, node_types)]


def test_the_manual_lists_every_code():
    """If this fails, run packaging/make_findings_list.py."""
    tables = runpy.run_path(str(ROOT / "packaging" / "make_findings_list.py"))["tables"]()
    assert (ROOT / "docs" / "findings.md").read_text(encoding="utf-8").endswith(tables)
    assert sorted(re.findall(r"^\| `(.+?)`", tables, re.MULTILINE)) == sorted(all_kinds())


def test_every_module_of_kinds_is_a_topic():
    modules = {path.stem for path in SOURCES if str(path.parent) in findings.__path__}
    assert modules - {"__init__", "finding", "catalogue", "stored"} == set(TOPICS)


def test_codes_are_plain_words_and_labels_are_short():
    for code, kind in all_kinds().items():
        assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", code)
        assert 0 < len(kind.label) <= 40, code


def test_every_kind_is_used():
    used = {node.attr for _, node in nodes(ast.Attribute)}
    used |= {node.id for _, node in nodes(ast.Name) if isinstance(node.ctx, ast.Load)}
    for topic in TOPICS:
        kinds = kinds_of_topic(topic)
        names = {name for name, value in vars(getattr(findings, topic)).items() if any(value is each for each in kinds)}
        assert names - used == set()


def test_no_kind_names_a_flag_and_every_remedy_names_a_real_option():
    options = {option.name for name in set(COMMANDS) - {"limits"} for option in command_named(name).options}
    for code, kind in all_kinds().items():
        words = " ".join([kind.text, kind.label, *(remedy.text for remedy in kind.remedies)])
        assert not re.search(r"--(?!help)[a-z]", words), code
        assert {remedy.option for remedy in kind.remedies} <= {"", "output", "time", "sun", "search", *options}, code


def test_no_refusal_is_a_bare_sentence():
    bare = [
        f"{path.name}, line {call.lineno}"
        for path, call in nodes(ast.Call)
        if getattr(call.func, "id", "") == "InputError"
        and call.args
        and isinstance(call.args[0], ast.Constant | ast.JoinedStr | ast.BinOp)
    ]
    assert bare == []


@pytest.mark.parametrize(("voice", "words"), [(as_flag, "(--range-km 1534.3)"), (as_keyword, "(range_km=1534.3)")])
def test_each_way_in_words_the_remedy_in_its_own_terms(voice, words):
    assert words in DISAGREEMENT.message(voice)


def test_a_finding_survives_a_cell_and_another_process():
    placed = DISAGREEMENT.at("plate.csv, line 3")
    assert from_cell(as_cell(placed, DISAGREEMENT)) == [placed, DISAGREEMENT]
    for carrier in (InputError(placed), warning_for(placed)):
        copy = pickle.loads(pickle.dumps(carrier))
        assert (copy.code, copy.values, copy.option) == ("range-against-orbit", placed.values, "range_km")
        assert str(copy) == str(carrier)
