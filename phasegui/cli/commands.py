"""Running the commands: their table goes to a file or to standard output, and their messages to the terminal."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from phasegui.cli.terminal import progress_bar, say, standard_output
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import write_output, writer_for
from phasegui.files.output import Output
from phasegui.files.source import STANDARD_STREAM
from phasegui.files.text_table import writer as csv_writer
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.request import Request
from phasegui.work.runs import run_correct, run_passes, run_triangulate

_RUNS = {"correct": run_correct, "passes": run_passes, "triangulate": run_triangulate}


def carry_out(command: str, options: Mapping[str, Any]) -> int:
    if command == "limits":
        table = limits_csv(options["depression"], options["k"])
        with standard_output() as file:
            file.write(table)
        return 0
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
        report = _RUNS[command](request, deliver, advance)
    if report.has_notes or path:
        say(report.summary)
    return 1 if report.counts["error"] else 0
