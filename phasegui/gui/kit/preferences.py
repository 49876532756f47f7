"""The window's own memory: its layout, its appearance, the recent files and the observer's last choices."""

from pathlib import Path

from PySide6.QtCore import QSettings

from phasegui.work.remembered.folder import user_folder

_MOST_RECENT = 10


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)


def stored_texts(key: str) -> list[str]:
    """A stored list. Qt gives back a list of one as its bare item."""
    stored = preferences().value(key) or []
    return list(map(str, stored if isinstance(stored, list) else [stored]))


def recent_files() -> list[Path]:
    """The latest first."""
    return list(map(Path, stored_texts("recent")))


def add_recent_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    preferences().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
