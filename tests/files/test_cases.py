"""Inputs that are easy to misread. The cases.toml beside them says what each must give.

command, run   what follows `phasegui`; `run` is what follows `phasegui correct`, for a diffuse sphere of 1 m
rows           each row's status, where "good" is ok or warning; without this key, no row may be ok
want, within   the first rows' values: a text must start so, and a number must agree within 0.0001 unless told
says           a pattern that the messages or the notes must hold, in any letter case
never_says     one that they must not hold
"""

import re
import shlex
import tomllib

import pytest
from helpers import CASES, DATA


def cases_in(folder):
    for case in tomllib.loads((folder / "cases.toml").read_text(encoding="utf-8"))["case"]:
        command = case.get("command") or f"correct {case['run']} --radius-m=1 --model=diffuse"
        yield pytest.param(folder, command, case, id=case.get("run", command))


@pytest.mark.parametrize(("folder", "command", "case"), [*cases_in(CASES), *cases_in(DATA / "reading")])
def test_case(cli, monkeypatch, folder, command, case):
    monkeypatch.chdir(folder)
    got = cli(*shlex.split(command))
    said = "\n".join([got.err, *got.text("note")])
    if "rows" in case:
        assert ["error" if status == "error" else "good" for status in got.text("status")] == case["rows"], said
    else:
        assert "ok" not in got.text("status")
    # A case without `rows` may be refused, and then has no values.
    for name, values in case.get("want", {}).items() if got.rows else ():
        for text, value in zip(got.text(name)[: len(values)], values, strict=True):
            if isinstance(value, str):
                assert text.startswith(value)
            else:
                assert float(text) == pytest.approx(value, abs=case.get("within", 1e-4))
    assert re.search(case.get("says", ""), said, re.IGNORECASE), said
    assert not re.search(case.get("never_says", "(?!)"), said, re.IGNORECASE)
