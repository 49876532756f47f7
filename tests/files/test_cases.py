"""Inputs that are easy to misread. tests/data/cases/cases.toml says what each must give."""

import re
import shlex
import tomllib

import pytest
from helpers import CASES


@pytest.mark.parametrize(
    "case", tomllib.loads((CASES / "cases.toml").read_text(encoding="utf-8"))["case"], ids=lambda case: case["run"]
)
def test_case(cli, monkeypatch, case):
    monkeypatch.chdir(CASES)
    got = cli("correct", *shlex.split(case["run"]), "--radius-m=1", "--model=diffuse")
    said = "\n".join([got.err, *got.text("note")])
    if "rows" in case:
        assert ["error" if status == "error" else "good" for status in got.text("status")] == case["rows"], said
    else:
        assert "ok" not in got.text("status")
    for name, values in case.get("want", {}).items():
        for text, value in zip(got.text(name)[: len(values)], values, strict=True):
            if isinstance(value, str):
                assert text.startswith(value)
            else:
                assert float(text) == pytest.approx(value, abs=case.get("within", 1e-4))
    assert re.search(case.get("says", ""), said, re.IGNORECASE), said
    assert not re.search(case.get("never_says", "(?!)"), said, re.IGNORECASE)
