"""A search's times as the user wants them: in UTC, or in this computer's own zone."""

from dataclasses import dataclass

from PySide6.QtCore import QDateTime, QLocale, QTimeZone

from phasegui.core.timescales import DAY_S, UNIX_MJD


@dataclass(frozen=True)
class Clock:
    day: int
    is_local: bool

    @property
    def title(self) -> str:
        return "local" if self.is_local else "UTC"

    def _time(self, seconds: float) -> QDateTime:
        zone = QTimeZone(QTimeZone.Initialization.LocalTime if self.is_local else QTimeZone.Initialization.UTC)
        return QDateTime.fromSecsSinceEpoch(round((self.day - UNIX_MJD) * DAY_S + seconds), zone)

    def text(self, seconds: float, picture: str = "HH:mm:ss") -> str:
        return QLocale.c().toString(self._time(seconds), picture)

    def offset_s(self, seconds: float) -> int:
        return self._time(seconds).offsetFromUtc()
