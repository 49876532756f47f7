"""What happens around every call of a public function: its keywords, its warnings and its errors."""

import difflib
import functools
import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from types import FrameType
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from phasegui.api.warning_classes import as_keyword, warning_for
from phasegui.core.errors import InputError
from phasegui.core.findings import options as found
from phasegui.core.findings.finding import Finding
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import File

if TYPE_CHECKING:
    from astropy.table import Table

    from phasegui.files.output import Output

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_OUTPUT = Option("output", File(), "also write the table there", repeats=True)


@contextmanager
def findings_for_a_script() -> Iterator[Callable[[Finding], None]]:
    """Gives a function that turns a finding into a warning. An InputError leaves with its remedies as keywords."""
    findings: list[Finding] = []
    try:
        yield findings.append
    except InputError as error:
        refusals = [each for each in error.findings if each.kind is not found.NOTHING_WRITTEN]
        raise InputError(*refusals, voice=as_keyword) from None
    finally:
        for finding in dict.fromkeys(findings):
            warnings.warn(warning_for(finding), stacklevel=_level_of_the_script())


def _level_of_the_script() -> int:
    """The `stacklevel` at which a warning points at the script's own line, and not at one of ours."""
    frame: FrameType | None = inspect.currentframe()
    level = 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("phasegui", "contextlib"):
        frame = frame.f_back
        level += 1
    return level


def checks_its_keywords(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes an unknown keyword an InputError with a suggestion, as on the command line, and not a TypeError."""
    known = sorted(inspect.signature(function).parameters)

    @functools.wraps(function)
    def checked(*positional: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        for name in keywords.keys() - known:
            suggestion = "".join(f" Did you mean {each}?" for each in difflib.get_close_matches(name, known, 1))
            raise InputError(found.UNKNOWN_OPTION(name=name, suggestion=suggestion, known=", ".join(known)))
        return function(*positional, **keywords)

    return checked


def table_of(command_name: str, arguments: Mapping[str, object]) -> "Table":
    """Runs a command with a public function's arguments, which have the names of its options."""
    from phasegui.files.astro.in_memory import as_astropy_table
    from phasegui.files.atomic import refuse_overwriting
    from phasegui.files.formats import write_output
    from phasegui.work.commands import command_named

    command = command_named(command_name)
    outputs: list[Output] = []
    with findings_for_a_script() as say:
        if "path" in arguments:
            arguments = {**arguments, "files": _plate_paths(arguments["path"])}
        request = command.request(arguments, say)
        destinations = [] if arguments["output"] is None else _OUTPUT.read_all(arguments["output"])
        for path in destinations:
            refuse_overwriting(path, request.inputs)
        report = command.run(request, lambda output: outputs.append(output.held()))
        if report.has_notes:
            say(report.summary)
        for path in destinations:
            for message in write_output(outputs[0], path):
                say(message)
        table = as_astropy_table(outputs[0])
        for result in report.results:
            entry = {"code": result.code, "text": result.message(as_keyword), **result.values}
            table.meta.setdefault("summary", []).append(entry)
        return table


def _plate_paths(given: object) -> list[object]:
    """An empty list is refused as no path, like anything else that is not one."""
    return [File().read(each) for each in File().several(given) or [given]]
