"""Doubts about element sets, and the failure of SGP4 to follow them."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, refusal

STALE_DAYS = 14
"""Further than this from its epoch, an element set is doubted. A low orbit is then often some minutes off."""

OLD_ORBIT = doubt(
    "old-orbit",
    Subject.ORBIT,
    "stale element set",
    f"the element set is stale: over {STALE_DAYS} days from this time",
    Remedy("get one nearer this date", "orbit"),
)
OTHER_THEORY = doubt(
    "other-theory",
    Subject.ORBIT,
    "not made for SGP4",
    "the element set is not of ephemeris type 0, but made for a theory that reads its mean motion or drag "
    "otherwise than SGP4, so the satellite may be minutes early or late",
    Remedy("get an ordinary set, of type 0", "orbit"),
)
DRAG_IGNORED = doubt(
    "drag-ignored",
    Subject.ORBIT,
    "drag is ignored",
    "the element set has its drag only in the first derivative of the mean motion, which SGP4 ignores, so the "
    "satellite is not where it is computed",
    Remedy("get a set that has B*, or one nearer this date", "orbit"),
)
SGP4_FAILED = refusal(
    "sgp4-failed",
    Subject.ORBIT,
    "SGP4 failed",
    "SGP4 failed ({reason})",
    Remedy("use an element set nearer this date", "orbit"),
)
