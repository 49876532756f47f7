"""Running the commands: their table goes to a file or to standard output, and their messages to the terminal."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from phasegui.cli.terminal import progress_bar, say, standard_output
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import write_output, writer_for
from phasegui.files.output import Output
from phasegui.files.source import STANDARD_STREAM, Progress
from phasegui.files.text_table import writer as csv_writer
from phasegui.reduction.batch import Report
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.request import Request
from phasegui.work.runs import Deliver


def print_limits(depressions_deg: Sequence[float], ks: Sequence[float]) -> int:
    table = limits_csv(depressions_deg, ks)
    with standard_output() as file:
        file.write(table)
    return 0


def carry_out(run: Callable[[Request, Deliver, Progress], Report], options: Mapping[str, Any]) -> int:
    request, path = Request(options, say), None if options["output"] == STANDARD_STREAM else options["output"]
    if path:
        refuse_overwriting(path, request.inputs)
        writer_for(path)

    def deliver(output: Output) -> None:
        if path:
            write_output(replace(output, pulse=advance), path)
        else:
            with standard_output() as file:
                csv_writer.write(output, file)

    with progress_bar() as advance:
        report = run(request, deliver, advance)
    if report.has_notes or path:
        say(report.summary)
    return 1 if report.counts["error"] else 0
