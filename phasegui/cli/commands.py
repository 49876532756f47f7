"""Running the commands: their table goes to a file or to standard output, and their messages to the terminal."""

from collections.abc import Sequence
from dataclasses import replace

from phasegui.cli import interrupts
from phasegui.cli.arguments import (
    command_parser,
    limits_parser,
    with_negative_values_joined,
    with_wildcards_expanded,
)
from phasegui.cli.terminal import progress_bar, say, standard_output
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import write_output, writer_for
from phasegui.files.output import Output
from phasegui.files.source import STANDARD_STREAM
from phasegui.files.text_table import writer as csv_writer
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.commands import command_named
from phasegui.work.options.value_types import File


def carry_out(name: str, arguments: Sequence[str]) -> int:
    """Runs a command with the words that follow its name, and gives the exit code."""
    interrupts.take_back_from_polars()
    if name == "limits":
        return _print_limits(arguments)
    command = command_named(name)
    given = vars(command_parser(command).parse_intermixed_args(with_negative_values_joined(arguments)))
    for option in command.options:
        if isinstance(option.value_type, File) and option.repeats and given[option.name]:
            given[option.name] = with_wildcards_expanded(given[option.name])
    request = command.request(given, say)
    path = given["output"] or STANDARD_STREAM
    to_file = path != STANDARD_STREAM
    refuse_overwriting(path, request.inputs)
    if to_file:
        writer_for(path)  # an ending that we do not know is refused before any work is done

    with progress_bar() as advance:

        def deliver(output: Output) -> None:
            if to_file:
                for message in write_output(replace(output, pulse=advance), path):
                    say(message)
            else:
                with standard_output() as file:
                    csv_writer.write(output, file)

        report = command.run(request, deliver, advance)
    for result in report.results:
        say(result)
    if report.has_notes or to_file:
        say(report.summary)
    return 1 if report.counts["error"] else 0


def _print_limits(arguments: Sequence[str]) -> int:
    given = limits_parser().parse_args(arguments)
    table = limits_csv(given.depression, given.k)
    with standard_output() as file:
        file.write(table)
    return 0
