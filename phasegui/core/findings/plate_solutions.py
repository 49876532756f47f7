"""Findings about plates that are measured in x and y: their headers, their reference stars and their mount."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

_TRACKING = Remedy("say that it followed the stars", "mount", "tracking")
_FIXED = Remedy("that it was fixed", "mount", "fixed")
_GIVE_TIMES = "give the table a column of times"
_SOLVE_IMAGE = "solve the image first, for example with astrometry.net"

# The options

NO_SOLUTION = refusal(
    "no-plate-solution",
    Subject.DIRECTION,
    "no plate solution",
    "x and y give no direction without a plate solution",
    Remedy("give the header of the solved image", "wcs"),
    Remedy("a table of reference stars", "reference_stars"),
)
TWO_SOLUTIONS = refusal(
    "two-plate-solutions",
    Subject.OPTION,
    "two plate solutions",
    "both a header and reference stars are given, and a plate has one solution",
    Remedy("leave out the header", "wcs"),
    Remedy("the stars", "reference_stars"),
)
OPTION_NOT_USED = note(
    "solution-option-unused", Subject.OPTION, "option not used", "it is not used, as it applies only to {what}"
)
NO_PLATE_FOR_SOLUTION = refusal(
    "no-plate-for-solution",
    Subject.FILE,
    "no plate for the solution",
    "it is the header of a solved image, and no plate in x and y is open",
    "open the table of x and y first, or drop both together",
)
PLATE_HAS_DIRECTIONS = note(
    "solution-unused",
    Subject.OPTION,
    "plate solution not used",
    "the plate solution is not used, as this table was read for its directions and not for x and y",
)

# Headers

NOT_A_HEADER = refusal(
    "not-a-header",
    Subject.FILE,
    "not a FITS header",
    "it is neither a FITS file nor the text of a FITS header",
    "give the solved image or its header",
    Remedy("give a table of stars as reference stars", "reference_stars"),
)
NO_CELESTIAL_AXES = refusal(
    "no-celestial-axes",
    Subject.FILE,
    "no celestial axes",
    "the header has no celestial axes, as CTYPE1 and CTYPE2 name neither RA and Dec nor galactic coordinates",
    _SOLVE_IMAGE,
)
HEADER_INCOMPLETE = refusal(
    "header-incomplete", Subject.FILE, "incomplete header", "the header has no number for {keyword}", _SOLVE_IMAGE
)
HEADER_UNUSABLE = refusal(
    "header-unusable",
    Subject.FILE,
    "unusable header",
    "the header's solution cannot be used ({reason})",
    "solve the image again, with SIP or TPV for its distortion",
)
HEADER_FRAME_UNKNOWN = refusal(
    "header-frame-unknown",
    Subject.DIRECTION,
    "unknown frame in the header",
    'the header\'s frame "{frame}" is none that we know',
    Remedy("overrule it if it is wrong", "frame"),
)
HEADER_CONTRADICTS = doubt(
    "header-contradicts-itself",
    Subject.DIRECTION,
    "contradictory header",
    "the header holds two different solutions in {keywords}",
    "remove the cards of the older one",
)
SIP_NOT_DECLARED = doubt(
    "sip-not-declared",
    Subject.DIRECTION,
    "undeclared distortion",
    "the header's SIP distortion is applied, though its CTYPE does not end in -SIP",
    "add that ending",
    "remove the coefficients if the image is already rectified",
)
HEADER_FRAME = note(
    "header-frame", Subject.DIRECTION, "frame of the header", "the header's directions are converted from {frame}"
)
HEADER_FRAME_OVERRULED = doubt(
    "header-frame-overruled",
    Subject.DIRECTION,
    "frame of the header overruled",
    "the frame is taken as {chosen} as you asked, though the header says {stated}",
)
HEADER_STATION = note(
    "header-station",
    Subject.STATION,
    "station from the header",
    "the station is taken from the header's {keywords}: latitude {latitude:.5f}°, east longitude {longitude:.5f}°, "
    "height {height}",
)

# Which image a row is from

NO_IMAGE_COLUMN = refusal(
    "no-image-column",
    Subject.DIRECTION,
    "no image named",
    "there are {count} headers, and no column says which image each row is from",
    "add a column named image that holds the file's name",
    Remedy("say which column it is", "column", "image=NAME"),
)
IMAGE_NOT_SOLVED = refusal(
    "image-not-solved",
    Subject.DIRECTION,
    "no solution for the image",
    'the image "{cell}" is none of those with a header or reference stars',
    "check its name, or give its solution too",
)
IMAGE_AMBIGUOUS = refusal(
    "image-ambiguous",
    Subject.DIRECTION,
    "several solutions for the image",
    'the image "{cell}" matches more than one solution',
    "write the file's name in full, with the number of any extension as in frame.fits[2]",
)
SOLUTION_OF_OTHER_IMAGE = doubt(
    "solution-of-another-image",
    Subject.DIRECTION,
    "solution of another image",
    "the row's image has another name than the one solution, which is used for it all the same",
    "give that image's own header or stars",
)
TIME_OF_OTHER_IMAGE = refusal(
    "time-of-another-image",
    Subject.TIME,
    "no header for the image",
    "the row has no time, and its image has another name than the one header, whose time cannot stand for it",
    Remedy("give that image's own header", "wcs"),
    _GIVE_TIMES,
)

# The time of an exposure

HEADER_TIME = note(
    "header-time",
    Subject.TIME,
    "time from the header",
    "the time is the middle of the exposure, {time} UTC: {keyword} is its {instant}, {why}",
    Remedy("say so if it is another instant", "header_time"),
)
HEADER_TIME_UNCLEAR = refusal(
    "header-time-unclear",
    Subject.TIME,
    "unclear time in the header",
    "the header does not say which instant of the exposure its {keyword} is",
    Remedy("say that it is the start", "header_time", "start"),
    Remedy("the middle", "header_time", "middle"),
    Remedy("the end", "header_time", "end"),
)
HEADER_TIME_UNUSABLE = refusal(
    "header-time-unusable",
    Subject.TIME,
    "unusable time in the header",
    'the header\'s {keyword} "{value}" gives no time in a scale that we know',
    _GIVE_TIMES,
)
NO_TIME_ANYWHERE = refusal(
    "no-time-for-plate",
    Subject.TIME,
    "no time",
    "neither the table nor the plate solution gives the time of the exposure",
    _GIVE_TIMES,
    Remedy("give the one time of the whole picture", "stars_time"),
)
EXPOSURE_LENGTH_UNKNOWN = doubt(
    "exposure-length-unknown",
    Subject.TIME,
    "length of exposure unknown",
    "the header does not say how long the exposure was, so its time is taken for the middle",
    Remedy("confirm that", "header_time", "middle"),
    _GIVE_TIMES,
)
HEADER_TIMES_DISAGREE = doubt(
    "header-times-disagree",
    Subject.TIME,
    "times in the header disagree",
    "the header's {keyword} is used, and its {other} puts the exposure at another time",
    _GIVE_TIMES,
)
HEADER_SCALE_OVERRULED = doubt(
    "header-time-scale-overruled",
    Subject.TIME,
    "time scale of the header overruled",
    "the header's time is taken as {chosen} as you asked, though its TIMESYS says {stated}",
)
TIME_OF_STARS = note(
    "time-of-stars", Subject.TIME, "time of the stars", "the table has no times, so that of the stars is taken"
)
SHARED_TIME = doubt(
    "shared-exposure-time",
    Subject.TIME,
    "one time for several places",
    "several rows take the one time of their image, though an object is in only one place at that instant",
    _GIVE_TIMES,
)
FAR_FROM_STARS_TIME = doubt(
    "far-from-stars-time",
    Subject.TIME,
    "far from the time of the stars",
    "the row's time is far from that of the stars or of the header's exposure",
    "check the time zone and the date, and that the solution is this plate's",
)

# The mount

MOUNT_NEEDED = refusal(
    "mount-needed",
    Subject.DIRECTION,
    "mount not known",
    "the mount is not known, and the sky turns 15″ a second past a fixed camera between the stars' time and a row's",
    _TRACKING,
    _FIXED,
)
MOUNT_OPEN = doubt(
    "mount-open",
    Subject.DIRECTION,
    "mount not known",
    "the rows have several times and the header has none, so its directions hold only if the mount was not fixed",
    _TRACKING,
    _FIXED,
)
TRACKING_SHOWN = note(
    "tracking-shown",
    Subject.DIRECTION,
    "tracking mount",
    "the mount is tracking, as so long an exposure on a fixed camera would have left no stars to solve the image by",
    Remedy("say so if it was fixed all the same", "mount", "fixed"),
)
ONE_INSTANT = note(
    "one-instant",
    Subject.DIRECTION,
    "stars of the same instant",
    "all rows have one time and the stars have none, so they are taken to be of that instant",
    Remedy("give their time if it was another", "stars_time"),
)
STARS_TIME_NEEDED = refusal(
    "stars-time-needed",
    Subject.TIME,
    "no time for the stars",
    "a fixed mount needs the time at which the stars were taken",
    Remedy("give it", "stars_time"),
)
WRONG_MOUNT = refusal(
    "wrong-mount",
    Subject.DIRECTION,
    "wrong mount",
    "the stars fit a {other} mount, with an rms of {rms:.2f}″, and not a {mount} one",
    Remedy("change the mount", "mount", "{other}"),
)

# Pixels

PIXEL_ORIGIN = note(
    "pixel-origin",
    Subject.DIRECTION,
    "first pixel",
    "the centre of the first pixel is taken as {origin:g}, {why}",
    Remedy("say so if it is {other}", "pixel_origin", "{other}"),
)
PIXELS_COUNTED_ALIKE = note(
    "pixels-counted-alike",
    Subject.DIRECTION,
    "pixels counted alike",
    "the stars' x and y are taken to be counted from the same first pixel as the rows', so its number does not matter",
)
PIXEL_ORIGIN_OVERRULED = doubt(
    "pixel-origin-overruled",
    Subject.DIRECTION,
    "first pixel overruled",
    "the first pixel is taken as {origin:g} as you asked, though {program} counts from {usual:g}",
)
ROWS_COUNTED_DOWN = refusal(
    "rows-counted-down",
    Subject.DIRECTION,
    "y runs down",
    "{program} counts this y from the top of the image, and the solution does not say how high the image is",
    Remedy("use the columns in FITS pixels", "column", "x=NAME"),
)
NOT_PIXELS = refusal(
    "not-pixels",
    Subject.DIRECTION,
    "x and y are not pixels",
    "x and y are in {unit}, and the solution is for {wanted}",
    "convert them",
)
POSITION_NOT_A_NUMBER = refusal(
    "position-not-a-number",
    Subject.DIRECTION,
    "x or y is no number",
    '{axis} "{cell}" is not a number',
    "write it like 512.25",
)
OFF_IMAGE = doubt(
    "off-image",
    Subject.DIRECTION,
    "off the image",
    "the position is off the image",
    "check that the header is this image's, and that x and y are its pixels",
)
OFF_SKY = refusal(
    "off-sky",
    Subject.DIRECTION,
    "far outside the plate",
    "x and y are so far outside the image or the reference stars that they give no direction",
    "check that they are in the same unit as the solution, and from the same plate",
)
AXES_SWAPPED = doubt(
    "x-and-y-swapped",
    Subject.DIRECTION,
    "x and y may be swapped",
    "x and y may be swapped, as the rows would then all lie within the image or among the stars",
    Remedy("choose their columns", "column", "x=NAME"),
)

# Reference stars

STARS_UNREAD = note(
    "stars-unread",
    Subject.FILE,
    "stars not read",
    "{count} of the stars cannot be read and are left out, as on {where}: {first}",
)
STARS_REPEATED = note(
    "stars-repeated",
    Subject.DIRECTION,
    "stars listed again",
    "{count} of the lines repeat an earlier star and do not count again, such as line {line}",
)
STARS_OF_DATE = note(
    "stars-of-date",
    Subject.DIRECTION,
    "stars of date",
    "the stars' places are of date, and any aberration in them, which is up to 20″, stays in the directions",
    "give catalogue places if these are apparent ones",
)
NO_SUCH_STAR = refusal(
    "no-such-star",
    Subject.OPTION,
    "no such star",
    "there is no star on line {line}",
    Remedy("give the line of the star that is to be left out", "leave_out_star"),
)
TOO_MANY_STARS = refusal(
    "too-many-stars", Subject.FILE, "too many stars", "there are more than {most:,} stars", "keep the brightest"
)
STARS_OF_SEVERAL_IMAGES = doubt(
    "stars-of-several-images",
    Subject.DIRECTION,
    "stars of several images",
    "the reference stars are from several images, and are fitted as one plate",
    "give the plate a column named image too",
)
PROPER_MOTIONS = note(
    "proper-motions",
    Subject.DIRECTION,
    "proper motions applied",
    "the stars are moved from {catalogue} to {plate:.1f} by their proper motions, read as {unit}",
)
CATALOGUE_EPOCH_UNKNOWN = doubt(
    "catalogue-epoch-unknown",
    Subject.DIRECTION,
    "epoch of the stars unknown",
    "the stars' places are taken to be for 2000, though they seem to be Gaia's, which are for 2015 or 2016",
    "add the catalogue's ref_epoch column",
)
TOO_FEW_STARS = refusal(
    "too-few-stars",
    Subject.DIRECTION,
    "too few stars",
    "there are too few stars: order {order} needs at least {needed}, and {count} can be used",
    "measure more stars",
    Remedy("take the order {lower}", "plate_order", "{lower}"),
)
FEW_STARS = doubt(
    "few-stars",
    Subject.DIRECTION,
    "too few stars to check",
    "there are too few stars to check the fit, so a misidentified one would not be found",
    "measure more stars",
)
STARS_ON_A_LINE = refusal(
    "stars-on-a-line",
    Subject.DIRECTION,
    "stars on a line",
    "the stars lie on a line, or on too few lines for the order, and so do not fix the plate across them",
    "measure stars on both sides of the trail",
)
STARS_RA_IN_HOURS = refusal(
    "stars-ra-in-hours",
    Subject.DIRECTION,
    "RA of the stars in hours",
    "the stars' RA is read in degrees, but they fit the plate only if it is in hours",
    Remedy("say so", "ra_unit", "hours"),
)
STARS_RA_IN_DEGREES = refusal(
    "stars-ra-in-degrees",
    Subject.DIRECTION,
    "RA of the stars in degrees",
    "the stars' RA is read in hours, but they fit the plate only if it is in degrees",
    Remedy("say so", "ra_unit", "degrees"),
)
STARS_SWAPPED = refusal(
    "stars-ra-and-dec-swapped",
    Subject.DIRECTION,
    "RA and Dec of the stars swapped",
    "the stars fit the plate only if their RA and Dec are swapped",
    "exchange the titles of those columns",
)
STARS_DO_NOT_FIT = refusal(
    "stars-do-not-fit",
    Subject.DIRECTION,
    "stars do not fit",
    "no plate fits the stars' x and y to their RA and Dec",
    "check that each row's x and y belong to its star, and that all stars are from one plate",
)
POOR_FIT = doubt(
    "poor-plate-fit",
    Subject.DIRECTION,
    "poor fit to the stars",
    "the stars fit poorly, with an rms of {rms:.1f}″",
    "look for misidentified stars, or measure more so that the lens can be fitted",
)
MANY_STARS_DROPPED = doubt(
    "many-stars-dropped",
    Subject.DIRECTION,
    "many stars dropped",
    "over a quarter of the stars do not fit the others",
    "check that all are from one plate, with the right times",
)
UNEQUAL_SCALES = doubt(
    "unequal-scales",
    Subject.DIRECTION,
    "unequal scales",
    "the plate's scale is {stretch:.2f} times as great one way as the other",
    "check the units of x, y, RA and Dec, unless the pixels are not square",
)
BETTER_ORDER = doubt(
    "better-plate-order",
    Subject.DIRECTION,
    "another order fits better",
    "order {better} predicts left-out stars far better than the order that you gave",
    Remedy("take that", "plate_order", "{better}"),
)
PLATE_FIT = note(
    "plate-fit",
    Subject.DIRECTION,
    "fit to the stars",
    "order {order} fits {kept} of {count} stars with an rms of {rms:.2f}″. The scale is {scale:.5g}″ per {unit}, the "
    "rotation is {rotation:.2f}° (the position angle of y), and the plate is {handedness}",
)
STARS_DROPPED = note(
    "stars-dropped", Subject.DIRECTION, "misidentified stars", "left out as misidentified or badly measured: {stars}"
)
OUTSIDE_STARS = doubt(
    "outside-stars",
    Subject.DIRECTION,
    "outside the stars",
    "the position is far outside the reference stars, where the fit is only extrapolated",
    "measure stars around the trail",
)
