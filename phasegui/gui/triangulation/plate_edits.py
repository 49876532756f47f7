"""The changes that this page makes to plates. Each is a step in its plate's own history."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from PySide6.QtGui import QUndoStack

from phasegui.gui.state.open_plates import OpenPlate, OpenPlates
from phasegui.work.plate import Plate


class PlateEdits:
    """Makes the changes, and remembers them so that Undo on this page takes back the latest, whatever its plate."""

    def __init__(self, open_plates: OpenPlates) -> None:
        self._open_plates = open_plates
        self._steps: list[tuple[OpenPlate, int]] = []
        """Each change's plate, and the number of steps that its history then had."""

    def history(self) -> QUndoStack | None:
        """That of the latest change that still stands, or else of the first that was undone."""
        self._steps = [(item, count) for item, count in self._steps if item in self._open_plates.items]
        standing = [item for item, count in self._steps if item.history.index() >= count]
        if standing:
            return standing[-1].history
        item = self._steps[0][0] if self._steps else self._open_plates.current
        return item.history if item else None

    def _edit(self, title: str, item: OpenPlate, plate: Plate) -> None:
        if item in self._open_plates.items and plate.settings != item.plate.settings:
            self._steps = [(each, count) for each, count in self._steps if each.history.index() >= count]
            self._steps.append((item, item.history.index() + 1))
            self._open_plates.edit(title, plate, item)

    def let_take_part(self, item: OpenPlate, takes_part: bool) -> None:
        participation = replace(item.plate.settings.participation, takes_part=takes_part)
        title = "Use Plate" if takes_part else "Leave Out Plate"
        self._edit(title, item, item.plate.with_settings(participation=participation))

    def leave_out(self, item: OpenPlate, rows: Collection[int], is_left_out: bool) -> None:
        """Leaves out the images of those rows, or uses them again."""
        before = item.plate.settings.participation
        left_out = {*before.left_out_rows, *rows} if is_left_out else {*before.left_out_rows} - {*rows}
        plate = item.plate.with_settings(participation=replace(before, left_out_rows=tuple(sorted(left_out))))
        # The numbers hold for these very rows, so the plate must not be read from its file again.
        self._edit("Leave Out Image" if is_left_out else "Use Image", item, replace(plate, detached=True))

    def set_sphere(self, items: Iterable[OpenPlate], settings: dict[str, object]) -> None:
        for item in items:
            self._edit("Sphere", item, item.plate.with_settings(**settings))
