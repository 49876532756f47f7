"""Findings about precise orbits, and about residuals against an orbit."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

_FETCH_AGAIN = "fetch the file again"

# Reading CPF and SP3 files

BAD_ORBIT_HEADER = refusal(
    "bad-orbit-header", Subject.ORBIT, "damaged header", "the {format} header has no readable {what}", _FETCH_AGAIN
)
UNUSABLE_ORBIT_HEADER = refusal(
    "unusable-orbit-header",
    Subject.ORBIT,
    "unusable orbit",
    'the {what} is "{value}", and we read only {known}',
    "get the orbit in one of those",
)
NO_ORBIT_POSITIONS = refusal(
    "no-orbit-positions",
    Subject.ORBIT,
    "no positions",
    "it has fewer than {fewest} usable geocentric positions in a row, which are too few to interpolate",
    _FETCH_AGAIN,
)
ORBIT_FILE_TOO_LARGE = refusal(
    "orbit-file-too-large",
    Subject.ORBIT,
    "too many positions",
    "it has {count:,} lines, and the limit for a precise orbit is {limit:,}",
    "keep only the days or the objects that you need",
)
BAD_ORBIT_LINE = doubt("bad-orbit-line", Subject.ORBIT, "damaged line", "this line is left out, as {why}", _FETCH_AGAIN)
MORE_BAD_ORBIT_LINES = doubt(
    "more-bad-orbit-lines", Subject.ORBIT, "more damaged lines", "{count:,} more damaged lines are left out"
)
ORBIT_CUT_SHORT = doubt(
    "orbit-cut-short",
    Subject.ORBIT,
    "orbit cut short",
    "the file ends before its header says that it does, and is used as far as it goes",
    _FETCH_AGAIN,
)
ORBIT_TIME_ASSUMED = note(
    "orbit-time-assumed", Subject.ORBIT, "GPS time assumed", "the header names no time system, so GPS time is taken"
)
ORBIT_OF_REFLECTORS = note(
    "orbit-of-reflectors",
    Subject.ORBIT,
    "orbit of the reflectors",
    "the header says that the positions are those of the reflectors, which may lie a radius from the centre",
)

# Positions from them

FROM_PRECISE_ORBIT = note(
    "precise-orbit", Subject.ORBIT, "precise orbit", "the position is from a precise orbit (CPF or SP3)"
)
OUTSIDE_ORBIT = refusal(
    "outside-orbit",
    Subject.ORBIT,
    "outside the orbit's span",
    "the precise orbit of {name} covers only {spans} UTC",
    Remedy("add an orbit for this time", "orbit"),
)
ROUGH_ORBIT = doubt(
    "rough-orbit",
    Subject.ORBIT,
    "rough orbit",
    "near this time the precise orbit's positions are too few or too uneven to interpolate within a metre",
    Remedy("use a file that has this time well inside it", "orbit"),
)
NO_ORBIT_OF_OBJECT = note(
    "no-orbit-of-object",
    Subject.ORBIT,
    "no orbit of this object",
    "no orbit is for {names}. The orbits are of {known}",
    Remedy("add one", "orbit"),
    Remedy("name the object", "satellite"),
)

# What residuals need

RESIDUALS_NEED_ORBIT = refusal(
    "residuals-need-orbit",
    Subject.ORBIT,
    "no orbit",
    "residuals are taken against an orbit, and there is none",
    Remedy("give a CPF, SP3, TLE or OMM file", "orbit"),
)
RESIDUALS_NEED_STATION = refusal(
    "residuals-need-station",
    Subject.STATION,
    "no place for the station",
    "residuals need the place of each row's station",
    Remedy("give its latitude, longitude and height", "station"),
    Remedy("give a list of stations", "stations"),
)
NOT_IN_ORBITS = refusal(
    "not-in-orbits", Subject.ORBIT, NO_ORBIT_OF_OBJECT.label, NO_ORBIT_OF_OBJECT.text, *NO_ORBIT_OF_OBJECT.remedies
)
ORBIT_UNDER_OTHER_NAME = refusal(
    "orbit-under-other-name",
    Subject.ORBIT,
    NO_ORBIT_OF_OBJECT.label,
    "no orbit is for {names}, but the directions follow the orbit of {fits}",
    Remedy("if that is the object, name it", "satellite", "{fits}"),
)
NO_RESIDUALS = refusal("no-residuals", Subject.RESULT, "no residuals", "no row can be compared with an orbit")

# Residuals that are too large

_TOO_LARGE = "the residuals are far too large"
STRAY_RESIDUAL = doubt(
    "stray-residual",
    Subject.DIRECTION,
    "stray image",
    "this image lies far from its neighbours, and is left out of the fits and the summary",
    "check its time and direction",
)
CLOCK_IS_OFF = doubt(
    "clock-is-off",
    Subject.RESULT,
    "clock seems off",
    _TOO_LARGE + ", and adding {offset_s:+g} s to the times would explain them",
    Remedy("fit the clocks", "fit_clocks"),
)
TIMES_IN_OTHER_SCALE = doubt(
    "times-in-other-scale",
    Subject.RESULT,
    "times seem not to be UTC",
    "the times are off from the orbit's by as much as {name} time is from UTC",
    Remedy("if they are in that scale, say so", "time_scale", "{scale}"),
    "check the time system of the orbit",
)
TIMES_IN_ZONE = doubt(
    "times-in-zone",
    Subject.RESULT,
    "times seem to be local",
    _TOO_LARGE + ", and the times fit the orbit if they are in the zone UTC{hours:+g}",
    "write them in UTC, or with their zone",
)
DIRECTIONS_IN_OTHER_FRAME = doubt(
    "directions-in-other-frame",
    Subject.RESULT,
    "frame seems wrong",
    _TOO_LARGE + ', and the directions fit the orbit if their frame is "{frame}"',
    Remedy("if it is, say so", "frame", "{frame}"),
)
OTHER_KIND_OF_DIRECTION = doubt(
    "other-kind-of-direction",
    Subject.RESULT,
    "aberration seems wrong",
    _TOO_LARGE + ' by the annual aberration, and the directions fit the orbit if their kind is "{directions}"',
    Remedy("if it is, say so", "directions", "{directions}"),
)
STATION_MISWRITTEN = doubt(
    "station-miswritten",
    Subject.RESULT,
    "station seems miswritten",
    _TOO_LARGE + ", and the station fits the orbit if {change}",
    Remedy("correct its place", "station"),
)
STATION_IS_OFF = doubt(
    "station-is-off",
    Subject.RESULT,
    "station seems misplaced",
    _TOO_LARGE + ", and moving the station {east_m:+,} m east, {north_m:+,} m north and {up_m:+,} m up would "
    "explain them, as would an orbit that is as far off the other way",
    Remedy("check its place, and that its height is above the ellipsoid", "station"),
)
ROWS_OF_OTHER_OBJECT = doubt(
    "rows-of-other-object",
    Subject.RESULT,
    "seems another object",
    _TOO_LARGE + ", and the directions follow the orbit of {name}",
    Remedy("if that is the object, name it", "satellite", "{name}"),
)
LARGE_RESIDUALS = doubt(
    "large-residuals",
    Subject.RESULT,
    "residuals far too large",
    _TOO_LARGE + ", and no single mistake in the clock, the time scale, the station or the frame was found to explain "
    "them. This may be another object, a poor orbit, or several mistakes",
    Remedy("check the object and its orbit", "orbit"),
)
CLOCK_NOT_FOUND = doubt(
    "clock-not-found",
    Subject.RESULT,
    "no clock fitted",
    "no clock offset can be fitted to this pass, as the satellite hardly moves or is too far from its orbit, so the "
    "times are taken as written",
)

# The summary

_PASS = "{satellite} from {station} at {start_utc}, images: {images:,}. The rms is {rms_arcsec:,.3f}″"
_MEANS = ". The mean is {along_arcsec:+z,.3f}″ along the track and {cross_arcsec:+z,.3f}″ across it"
PASS_RESIDUALS = note(
    "pass-residuals",
    Subject.RESULT,
    "residuals of a pass",
    _PASS + " with the phase correction and {rms_uncorrected_arcsec:,.3f}″ without" + _MEANS,
)
PASS_WITHOUT_PHASE = note("pass-without-phase", Subject.RESULT, "residuals of a pass, without phase", _PASS + _MEANS)
PASS_CLOCK = note(
    "pass-clock",
    Subject.RESULT,
    "clock of a pass",
    "the clock offset of {station} in that pass is {clock_offset_s:+.{decimals}f} ± {clock_sigma_s:.{decimals}f} s",
)
MORE_PASSES = note("more-passes", Subject.RESULT, "more passes", "{count:,} more passes are in the table")
CLOCK_HOLDS_ORBIT_ERROR = note(
    "clock-holds-orbit-error",
    Subject.ORBIT,
    "clock holds the orbit's error",
    "an element set may itself be early or late by tenths of a second or more, and the clock offset includes that",
)
PHASE_SCALE = note(
    "phase-scale",
    Subject.RESULT,
    "scale of the phase correction",
    "the fitted scale of the {model} phase correction is {scale:z,.3f} ± {sigma:,.3f}",
)
_SCALE = "the scale of the {model} correction is {scale:z,.3f} ± {sigma:,.3f}"
_CANNOT_TELL = "these data cannot tell whether the phase correction is right"
PHASE_SEEN = note(
    "phase-seen",
    Subject.RESULT,
    "phase is seen",
    "these data show the effect of phase: " + _SCALE + ", where 1 is the model and 0 is no effect",
)
PHASE_NOT_SEEN = note(
    "phase-not-seen",
    Subject.RESULT,
    "phase is not seen",
    "these data could show the effect of phase, and do not: " + _SCALE,
    "check that the directions have not been corrected already",
)
PHASE_OF_OTHER_SIZE = note(
    "phase-of-other-size",
    Subject.RESULT,
    "phase is not as modelled",
    "these data show an offset that the model does not give: " + _SCALE + ", which is neither 1 nor 0",
    "check the radius, the station and the orbit, and compare the other models",
)
PHASE_UNDECIDED = note(
    "phase-undecided",
    Subject.RESULT,
    "too noisy to tell",
    _CANNOT_TELL + ": " + _SCALE + ". It would take about {times:,.10g} times as many such passes",
)
SCALE_NEEDS_SPHERE = note(
    "scale-needs-sphere",
    Subject.SPHERE,
    "phase not applied",
    "phase was not applied, as the sphere is not known or the rows are corrected already, so " + _CANNOT_TELL,
)
SCALE_NEEDS_PRECISE_ORBIT = note(
    "scale-needs-precise-orbit",
    Subject.ORBIT,
    "a TLE cannot tell",
    _CANNOT_TELL + ", as a TLE or OMM is good only to a kilometre or so",
    Remedy("give a CPF or SP3 file", "orbit"),
)
SCALE_NEEDS_SMALL_RESIDUALS = note(
    "scale-needs-small-residuals",
    Subject.RESULT,
    "too far off to tell",
    _CANNOT_TELL + " while they lie so far from the orbit",
)
SCALE_NEEDS_IMAGES = note(
    "scale-needs-images", Subject.RESULT, "too few to tell", _CANNOT_TELL + ", as the images are too few"
)
SCALE_WITH_DISPLACEMENT = note(
    "scale-with-displacement",
    Subject.RESULT,
    "displacement fitted too",
    "the residuals show an error of the orbit or of the station's place. It was fitted for each pass together with "
    "the scales, which makes their sigmas larger",
)
SCALE_FROM_PREDICTION = note(
    "scale-from-prediction",
    Subject.ORBIT,
    "the orbit is a prediction",
    "the orbit is a prediction, and an error of {offset_m:.2g} m in it could mimic or hide the effect",
    Remedy("confirm the result with an orbit that was fitted afterwards", "orbit"),
)
SCALE_FROM_DOUBTED_ROWS = doubt(
    "scale-from-doubted-rows",
    Subject.RESULT,
    "scale is doubtful",
    "the scales are doubtful, as {count:,} of the rows that they rest on have a warning or were never observed",
)
