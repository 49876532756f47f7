"""The window's own memory: its layout, its appearance and the recent files."""

from pathlib import Path

from PySide6.QtCore import QSettings

from phasegui.work.remembered.folder import user_folder

_MOST_RECENT = 10


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = preferences().value("recent") or []
    return [Path(str(name)) for name in (stored if isinstance(stored, list) else [stored])]


def add_recent_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    preferences().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
