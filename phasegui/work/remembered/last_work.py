"""What a window held when it stopped, so that the next one can start there.

Each window keeps two files under a name of its own. NAME.json is a small record of the form and the choices, which is
rewritten as the user types. NAME.phasegui is a work file with the plates, which is rewritten only when they change.
"""

import json
import os
import uuid
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.files.atomic import replacing
from phasegui.files.source import Progress, Source
from phasegui.work import schema
from phasegui.work.plate import Plate
from phasegui.work.remembered.folder import user_folder
from phasegui.work.stored_orbits import OrbitNumbers
from phasegui.work.stored_values import FLAG, PATH, many, optional, record
from phasegui.work.work_file import ENDING, open_work, save_work
from phasegui.work.workspace import Work, Workspace


@dataclass(frozen=True)
class Bookmark:
    """Where the user was. It is small enough to be read before the window is shown."""

    workspace: Workspace | None = None
    """Without its stations and orbits. Release 2 kept none apart from the plates."""
    work_path: Path | None = None
    """The work file that was open."""
    is_unsaved: bool = True
    changed_plates: tuple[bool, ...] = ()
    """For each plate, whether it holds something that its file does not."""
    has_quit: bool = False
    """The window was closed in an orderly way. If it was not, it still runs or it has crashed."""

    @property
    def needs_rescue(self) -> bool:
        return self.is_unsaved and not self.has_quit


_BOOKMARK = record(
    Bookmark,
    workspace=optional(schema.workspace(OrbitNumbers().codec)),
    work_path=optional(PATH),
    is_unsaved=FLAG,
    changed_plates=many(FLAG),
    has_quit=FLAG,
)


@dataclass(frozen=True)
class KeptWork:
    """The work that a window left, as it can be had now."""

    work: Work
    plates: dict[int, Plate] = field(default_factory=dict)
    """Those that could be opened, by their former place among the tabs."""
    refusals: tuple[Finding, ...] = ()
    """Why the others could not."""


@dataclass(frozen=True)
class Slot:
    """The files of one window."""

    copy_path: Path

    @classmethod
    def new(cls) -> "Slot":
        return cls(_folder() / f"{uuid.uuid4().hex}{ENDING}")

    @property
    def bookmark_path(self) -> Path:
        return self.copy_path.with_suffix(".json")

    @property
    def _origin_path(self) -> Path:
        """Release 2 kept only the name of the work file beside the copy."""
        return self.copy_path.with_suffix(".origin")

    @property
    def changed_at(self) -> float:
        """In seconds since 1970, or 0 if the files have gone."""
        for path in (self.bookmark_path, self.copy_path):
            with suppress(OSError):
                return path.stat().st_mtime
        return 0

    def read_bookmark(self) -> Bookmark:
        """Without a readable one, a copy of the plates is taken for unsaved work, so that it is not lost."""
        with suppress(OSError, ValueError, RecursionError):
            bookmark: Bookmark = _BOOKMARK.read(json.loads(self.bookmark_path.read_bytes()))
            return bookmark
        origin = ""
        with suppress(OSError, ValueError):
            origin = os.fsdecode(self._origin_path.read_bytes())
        return Bookmark(work_path=Path(origin) if origin else None, is_unsaved=self.copy_path.exists())

    def write_bookmark(self, bookmark: Bookmark) -> None:
        with replacing(self.bookmark_path, make_folder=True) as temporary:
            temporary.write_text(json.dumps(_BOOKMARK.write(bookmark)), encoding="utf-8")

    def write_copy(self, work: Work | None, progress: Progress) -> None:
        """The rows of a plate that are still those of its file are left out. None removes the copy."""
        if work is None:
            _remove(self.copy_path)
            return
        with suppress(OSError):  # save_work reports a folder that cannot be used
            self.copy_path.parent.mkdir(parents=True, exist_ok=True)
        plates = tuple(_without_rows(plate) if _is_as_in_file(plate) else plate for plate in work.plates)
        save_work(replace(work, plates=plates), self.copy_path, progress)

    def read_copy(self, progress: Progress) -> KeptWork:
        """A plate whose rows were left out is read from its file, which may have grown since."""
        if not self.copy_path.exists():
            return KeptWork(Work((), Workspace()))
        from phasegui.work.file_contents import read_again  # slow to import, and not needed at the start

        work = open_work(Source(self.copy_path, progress=progress), detach=False)
        plates = {}
        refusals: list[Finding] = []
        for place, plate in enumerate(work.plates):
            if plate.cells.height or not _is_as_in_file(plate):
                plates[place] = replace(plate, detached=True)
                continue
            try:
                plates[place] = read_again(plate, progress)
            except InputError as error:
                refusals += error.findings
        return KeptWork(work, plates, tuple(refusals))

    def discard(self) -> None:
        for path in (self.copy_path, self.bookmark_path, self._origin_path):
            _remove(path)


def slots() -> list[Slot]:
    """Those of all windows, running or not, the latest first."""
    paths = [*_folder().glob(f"*{ENDING}"), *_folder().glob("*.json")]
    found = {Slot(path.with_suffix(ENDING)) for path in paths if not path.name.startswith(".")}
    return sorted(found, key=lambda slot: slot.changed_at, reverse=True)


def _folder() -> Path:
    return user_folder() / "recovery"


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _is_as_in_file(plate: Plate) -> bool:
    return plate.path is not None and not plate.detached


def _without_rows(plate: Plate) -> Plate:
    return replace(plate, cells=plate.cells.clear(), skipped=plate.skipped.clear())
