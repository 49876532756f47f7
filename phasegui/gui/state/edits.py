"""Changes to the plate that more than one page can ask for."""

from pathlib import PurePath
from typing import Any

from PySide6.QtGui import QGuiApplication

from phasegui.files import orbit_files
from phasegui.files.source import Source
from phasegui.gui.state.session import Session
from phasegui.work.appending import with_observations, with_pasted
from phasegui.work.editing import empty_plate
from phasegui.work.plate import Plate


def new_plate(session: Session) -> None:
    session.add_plate(empty_plate("New plate"))


def add_observation(session: Session) -> None:
    if session.form.answer.faults:
        session.told.emit("The form has no result yet, so nothing was added.")
        return
    if not session.open_plates.plate:
        new_plate(session)
    plate = session.open_plates.plate
    assert plate
    plate = with_observations(plate, session.form.answer.plate)
    session.open_plates.edit("Add Observation", plate)
    session.told.emit(f"Added as the last row of {PurePath(plate.name).name}, on the Plates page.")


def paste_rows(session: Session) -> None:
    text, item = QGuiApplication.clipboard().text(), session.open_plates.current
    if not text.strip():
        session.refused.emit("The clipboard holds no text. Copy rows in a spreadsheet first.")
    elif item is None or orbit_files.fits(Source(text.encode(errors="replace"), "text")):
        session.plate_wanted.emit("Pasted text", text.encode(errors="replace"))
    else:
        before = item.plate

        def done(plate: Plate) -> None:
            if item in session.open_plates.items and item.plate is before:
                session.open_plates.edit("Paste Rows", plate, item)
                session.page_wanted.emit("Plates")
                session.told.emit(f"Rows pasted at the end: {plate.cells.height - before.cells.height:,}.")
            else:
                session.refused.emit("The plate changed while the rows were being read. Paste them again.")

        session.worker.run("Pasting", lambda _: with_pasted(before, text), done)


def change_settings(session: Session, title: str, **changes: Any) -> None:
    """Once a plate's satellite is named, the remembered orbits may serve it too."""
    if plate := session.open_plates.plate:
        plate = plate.with_settings(**changes)
        session.open_plates.edit(title, session.with_orbits(plate) if changes.get("satellite") else plate)
