"""A copied command hands on every word as it is, in each system's shell."""

import pytest
from helpers import words_of_command
from hypothesis import example, given
from hypothesis import strategies as st

from phasegui.work.shell_quoting import STOP_PARSING, command_line

WORDS = st.lists(st.text(st.sampled_from("ab \\\"'&|<>^()%$`,;=é"), max_size=8), max_size=4)


@pytest.mark.parametrize("for_windows", [False, True])
@given(words=WORDS)
@example(words=["C:\\My plates\\", "--satellite=R&D", "%PATH%", "--station=39,-77,50", 'say "x\\"'])
def test_the_shell_gives_the_words_back(for_windows, words):
    got = words_of_command(command_line(["phasegui", *words], for_windows), for_windows)
    assert [word for word in got if word != STOP_PARSING] == ["phasegui", *words]


def test_powershell_is_told_not_to_expand_a_dollar():
    assert command_line(["phasegui", "correct", "$(x).csv"], True) == 'phasegui --% correct "$(x).csv"'


def test_the_command_line_skips_that_word(cli):
    assert cli(STOP_PARSING, "limits").out == cli("limits").out
