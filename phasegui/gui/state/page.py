"""What the shell asks of every page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QWidget

from phasegui.files.output import Output
from phasegui.files.source import Progress
from phasegui.gui.state.session import Session
from phasegui.reduction.batch import corrected_output
from phasegui.reduction.report import Report
from phasegui.work.plate import Plate


@dataclass(frozen=True)
class Export:
    """A table that a page can write to a file."""

    stem: str
    """The name to suggest, without an ending."""
    output: Callable[[Progress], Output]
    """It is called on the worker's thread."""
    has_directions: bool = False
    """It can be written as a TDM."""
    has_passes: bool = False
    """It can be written as a calendar."""


def export_of(plates: Sequence[Plate]) -> Export | None:
    """Their corrected rows, by the same calls that the command line makes. None if they have no rows."""
    filled = [plate for plate in plates if plate.cells.height]
    if not filled:
        return None

    def output(progress: Progress) -> Output:
        return corrected_output([plate.job(progress) for plate in filled], Report())

    stem = PurePath(filled[0].name).stem if len(filled) == 1 else "plates"
    return Export(f"{stem}-corrected", output, has_directions=True)


class BasePage(QWidget):
    """A page of the window. It shows the session's state, and overrides those of these methods that it has use for."""

    HAS_TABLE = True
    """Without one, Export offers the page's figures."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        """`actions` are the menus', by name, for the page's own buttons."""
        super().__init__()
        self.session = session
        self.shared = actions

    def history(self) -> QUndoStack | None:
        """What Undo acts on."""
        return None

    def export(self) -> Export | None:
        """None while it has no result."""
        return None

    def command_line(self, saved_work: Path | None) -> str | None:
        """None if it needs a work file that is saved, and an empty text if there is nothing to give."""
        return ""

    def commands(self) -> dict[str, Callable[[], object]]:
        """Those of the menus' actions that the page can carry out just now, by name."""
        return {}
