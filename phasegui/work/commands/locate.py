"""`phasegui locate`."""

from collections.abc import Sequence

from phasegui.core.errors import InputError
from phasegui.core.findings.triangulation import BAD_LENGTH
from phasegui.core.known_length import KnownLength
from phasegui.files.source import Progress
from phasegui.reduction.batch import provenance
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation import located
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.commands.triangulate import ADJUSTMENT_OPTIONS, IDLE_OPTIONS
from phasegui.work.options import declared
from phasegui.work.options.option import Option, ValueType
from phasegui.work.options.value_types import Number, Text
from phasegui.work.request import Request

_METRES = Number("m", "4012345.6", may_be_least=False)


class StationLength(ValueType[KnownLength]):
    """A,B,METRES. A script may pass the three as a tuple, which also allows a comma in a name."""

    def read(self, given: object, name: str = "it") -> KnownLength:
        parts = given.split(";" if ";" in given else ",") if isinstance(given, str) else given
        if not isinstance(parts, Sequence) or len(parts) != 3:
            raise InputError(BAD_LENGTH(given=str(given)))
        first, second, metres = parts
        return KnownLength(str(first).strip(), str(second).strip(), _METRES.read(metres, name))

    def as_text(self, value: KnownLength) -> str:
        separator = ";" if "," in value.first + value.second else ","
        return separator.join((value.first, value.second, repr(value.metres)))

    def several(self, given: object) -> list[object]:
        """Three items are one length, unless they are whole lengths themselves."""
        items = super().several(given)
        last = items[-1] if items else None
        is_whole = isinstance(last, tuple | list) or (isinstance(last, str) and bool({",", ";"} & set(last)))
        return [items] if len(items) == 3 and not is_whole else items


FIX = Option("fix", Text(), "hold this station at its given place", "STATION", repeats=True)
LENGTH = Option("length", StationLength(), "the straight distance between two stations", "A,B,METRES", repeats=True)


def _locate(request: Request, deliver: Deliver, progress: Progress) -> Report:
    report = request.new_report("Stations located")
    choices = AdjustmentChoices(
        fix=tuple(request.all(FIX)), length=tuple(request.all(LENGTH)), **request.by_name(*ADJUSTMENT_OPTIONS)
    )
    try:
        with request.jobs(progress) as jobs:
            found = located.locate(jobs, report, choices)
            deliver(output_of(located.COLUMNS, [found.rows], provenance(jobs) | found.triangulation.facts))
    finally:
        request.tell(report)
    return report


COMMAND = Command(
    "locate",
    "FILE ... [--fix STATION]... [--length A,B,METRES]... [-o OUT] [options]",
    "Adjust the stations' places from all the events that they share. Directions give the network's shape and "
    "orientation. Its position and size come from two held stations, or from one and a length.",
    declared.PLATE_OPTIONS | {"what is held": (FIX, LENGTH), "clocks and places": ADJUSTMENT_OPTIONS},
    _locate,
    idle_options=IDLE_OPTIONS,
)
