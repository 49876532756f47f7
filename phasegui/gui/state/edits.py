"""Adding rows to the plate, from the form or the clipboard."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from phasegui.gui.state.session import State
from phasegui.work.appending import with_observations, with_pasted
from phasegui.work.editing import empty_plate
from phasegui.work.plate import Plate


def new_plate(state: State) -> None:
    state.add_plate(empty_plate("New plate"))


def add_observation(state: State) -> None:
    if state.answer.faults:
        state.told.emit("The form has no result yet, so nothing was added.")
        return
    if not state.shelf.plate:
        new_plate(state)
    plate = state.shelf.plate
    assert plate
    plate = with_observations(plate, state.answer.plate)
    state.hand_to_plate()
    state.shelf.edit("Add Observation", plate)
    state.told.emit("The observation is now the plate's last row. The plate's own settings hold for it too.")


def paste_rows(state: State, open_as_plate: Callable[[Sequence[Path | bytes]], None]) -> None:
    text, item = QGuiApplication.clipboard().text(), state.shelf.current
    if not text.strip():
        state.refused.emit("The clipboard holds no text. Copy rows in a spreadsheet first.")
    elif item is None:
        open_as_plate([text.encode(errors="replace")])
    else:
        before = item.plate

        def done(plate: Plate) -> None:
            if item in state.shelf.items and item.plate is before:
                state.shelf.edit("Paste Rows", plate, item)
                state.told.emit(f"Rows pasted at the end: {plate.cells.height - before.cells.height:,}.")
            else:
                state.refused.emit("The plate changed while the rows were being read. Paste them again.")

        state.worker.run("Pasting", lambda _: with_pasted(before, text), done)
