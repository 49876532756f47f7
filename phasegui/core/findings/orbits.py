"""Doubts about element sets, and the failure of SGP4 to follow them."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, refusal

OLD_ORBIT = doubt(
    "old-orbit",
    Subject.ORBIT,
    "stale element set",
    "the element set is stale: over {limit_days} days from this time",
    Remedy("get one nearer this date", "orbit"),
)
OTHER_THEORY = doubt(
    "other-theory",
    Subject.ORBIT,
    "not made for SGP4",
    "the element set is of ephemeris type {ephemeris_type}, made for a theory that reads its mean motion or drag "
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
