"""Changes to the plate that more than one page can ask for."""

from itertools import count
from pathlib import PurePath

from PySide6.QtGui import QGuiApplication

from phasegui.core.errors import InputError
from phasegui.core.findings.form import NOTHING_TO_PASTE, PLATE_CHANGED
from phasegui.files.source import Source
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.appending import with_observation
from phasegui.work.editing import TYPED_KIND, empty_plate
from phasegui.work.plate import Plate


def new_plate(session: Session) -> None:
    """Opens an empty plate, with a name that no open plate has."""
    taken = {item.plate.name for item in session.open_plates.items}
    names = ("Typed plate" if number == 1 else f"Typed plate {number}" for number in count(1))
    session.add_plate(empty_plate(next(name for name in names if name not in taken)))


def target_of_form(session: Session) -> OpenPlate | None:
    """The plate that Add to Plate appends to, or None for a new one.

    A file's plate is the target only if the user has chosen it. Otherwise it is the latest that was started here.
    """
    form = session.form
    items = session.open_plates.items
    if form.has_chosen_target and form.chosen_target in (None, *items):
        return form.chosen_target
    return next((item for item in reversed(items) if item.plate.header.kind == TYPED_KIND), None)


def add_observation(session: Session) -> None:
    """Appends the form's observation to its target, which then becomes the current plate."""
    if session.form.answer.faults:
        session.told.emit("The form has no result yet, so nothing was added.")
        return
    target = target_of_form(session)
    if target is None:
        new_plate(session)
        target = session.open_plates.items[-1]
        session.form.choose_target(target)
    try:
        longer = with_observation(target.plate, session.form.answer.plate)
    except InputError as error:
        session.refuse(error)
        return
    session.open_plates.edit("Add Observation", longer, target)
    if target is not session.open_plates.current:
        session.open_plates.choose(target)
    session.told.emit(f"Added as row {longer.cells.height:,} of {PurePath(longer.name).name}, on the Plates page.")


def paste_rows(session: Session) -> None:
    """Appends the clipboard's rows to the current plate. Without a plate, or if it holds orbits, it is opened."""
    from phasegui.files import orbit_files  # slow to import, and not needed at the start

    text = QGuiApplication.clipboard().text()
    encoded = text.encode(errors="replace")
    item = session.open_plates.current
    if not text.strip():
        session.refuse(NOTHING_TO_PASTE())
    elif item is None or orbit_files.recognises(Source(encoded, "text")):
        session.plate_wanted.emit("Pasted text", encoded)
    else:
        _paste_into(session, item, text)


def _paste_into(session: Session, item: OpenPlate, text: str) -> None:
    from phasegui.work.pasting import with_pasted

    before = item.plate

    def done(longer: Plate) -> None:
        if item not in session.open_plates.items or item.plate is not before:
            session.refuse(PLATE_CHANGED())
            return
        session.open_plates.edit("Paste Rows", longer, item)
        session.page_wanted.emit("Plates")
        session.told.emit(f"Rows pasted at the end: {longer.cells.height - before.cells.height:,}.")

    session.worker.run("Pasting", lambda _: with_pasted(before, text), done)


def change_settings(session: Session, title: str, **changes: object) -> None:
    """Changes the current plate's settings, as one step of undo with that title."""
    if session.open_plates.plate is None:
        return
    plate = session.open_plates.plate.with_settings(**changes)
    if changes.get("satellite"):  # once it is named, the remembered orbits may serve it too
        plate = session.with_orbits(plate)
    session.open_plates.edit(title, plate)
