"""What a command is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.options import OPTION_UNUSED
from phasegui.files.output import Output
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.report import Report
from phasegui.work.options import declared
from phasegui.work.options.declared import Options
from phasegui.work.options.option import Option
from phasegui.work.request import Request

Deliver = Callable[[Output], None]
"""Takes the command's table. Its rows are computed as they are taken."""
_REASONS_FOR_NO_USE: Mapping[Option[Any], str] = {
    declared.STATIONS: "none of the stations in use has a name in that list",
    declared.MODEL: "no object has a radius",
    declared.SPECULAR_FRACTION: "no object has a radius",
}
"""For the options of which only the rows can tell whether they play a part."""


@dataclass(frozen=True)
class Command:
    """A command's options, and the function that does its work."""

    name: str
    usage: str
    description: str
    groups: Mapping[str, Options]
    """Its options, under their headings in its help."""
    work: Callable[[Request, Deliver, Progress], Report]
    endings: str = ".csv .xlsx .ecsv .fits or .vot"
    """Of the files that it can write, for its help."""
    idle_options: Mapping[Option[Any], str] = field(default_factory=dict)
    """Those that it accepts but never uses, each with the reason. The user is told of any that is given."""

    @property
    def options(self) -> Options:
        return tuple(option for group in self.groups.values() for option in group)

    def request(self, given: Mapping[str, object], say: Callable[[Finding], None]) -> Request:
        """Checks what is given, by the options' names. A value may be text, and None is not given."""
        values = {}
        for option in self.options:
            names = (option.older_name, option.name)
            own = [value for name in names if given.get(name) is not None for value in option.read_all(given[name])]
            if own:
                values[option] = own
        return Request(values, say)

    def run(self, request: Request, deliver: Deliver, progress: Progress = no_progress) -> Report:
        for option, reason in self.idle_options.items():
            if request.has(option):
                request.say(OPTION_UNUSED(reason=reason).of_option(option.name))
        report = self.work(request, deliver, progress)
        for option, reason in _REASONS_FOR_NO_USE.items():
            if request.has(option) and not report.option_use.get(option.name, True):
                request.say(OPTION_UNUSED(reason=reason).of_option(option.name))
        return report
