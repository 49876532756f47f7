"""`phasegui.residuals`."""

from typing import TYPE_CHECKING

from phasegui.api.calling import checks_its_keywords, table_of
from phasegui.api.types import Amount, Columns, Instant, Paths, Station

if TYPE_CHECKING:
    from astropy.table import Table


@checks_its_keywords
def residuals(
    path: Paths,
    *,
    orbit: Paths | None = None,
    fit_clocks: bool | None = None,
    output: Paths | None = None,
    satellite: str | int | None = None,
    radius_m: "Amount | None" = None,
    model: str | None = None,
    specular_fraction: float | None = None,
    station: "Station | None" = None,
    stations: Paths | None = None,
    tle: Paths | None = None,
    range_km: "Amount | None" = None,
    height_km: "Amount | None" = None,
    radius_sigma_m: "Amount | None" = None,
    range_sigma_km: "Amount | None" = None,
    wcs: Paths | None = None,
    reference_stars: Paths | None = None,
    mount: str | None = None,
    stars_time: "Instant | None" = None,
    plate_order: int | None = None,
    leave_out_star: int | list[int] | None = None,
    pixel_origin: int | None = None,
    header_time: str | None = None,
    directions: str | None = None,
    frame: str | None = None,
    time_scale: str | None = None,
    ra_unit: str | None = None,
    range_unit: str | None = None,
    date_order: str | None = None,
    time_format: str | None = None,
    column: Columns | None = None,
    encoding: str | None = None,
    list_skipped: bool | None = None,
) -> "Table":
    """Give observed minus computed against an orbit, with and without phase, as `phasegui residuals` does.

    Parameters
    ----------
    path : path or list of paths
        Plates, in any format that phasegui reads, or a work file.
    orbit : path or list of paths, optional
        Orbits as CPF, SP3, TLE or OMM. They may be left out only if the plates hold their own.
    fit_clocks : bool, optional
        Fit an offset to the times of each station's pass. `clock_offset_s` then holds what must be added to them.
    output : path, optional
        Also write the table to this file, in the format that its ending names.
    satellite : str or int, optional
        A name, NORAD number or COSPAR id. It gives the radius and the model, and picks the orbit.
    radius_m : float or Quantity, optional
        The sphere's radius, in metres.
    model : str, optional
        One of `MODELS`.
    specular_fraction : float, optional
        The mirror-like part of the reflectance, from 0 to 1, for the mixed model.
    station : str, three numbers or EarthLocation, optional
        The station of every row: its name, or its latitude and east longitude in degrees and height in metres.
    stations : path or list of paths, optional
        Lists that give the places of the stations that the rows name.
    tle : path or list of paths, optional
        Another name for `orbit`.
    range_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    height_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    radius_sigma_m : float or Quantity, optional
        As in `correct_file` (metres). It plays no part here, and a warning says so.
    range_sigma_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    wcs : path or list of paths, optional
        Solved images or their headers. The directions then come from the plate's x and y.
    reference_stars : path, optional
        A table of the plate's stars, with x, y, RA and Dec. The directions then come from the plate's x and y.
    mount : {"tracking", "fixed"}, optional
        Whether the camera followed the stars or stood still.
    stars_time : str, datetime or Time, optional
        One time for all the stars, in UTC unless it states its scale.
    plate_order : int, optional
        The order of the fit to the stars, from 1 to 7. By default it is the one that predicts left-out stars best.
    leave_out_star : int or list of int, optional
        The lines of reference stars that are not to be used.
    pixel_origin : {0, 1}, optional
        The number of the first pixel. By default it is that of the program that wrote the table, and else 1.
    header_time : {"start", "middle", "end"}, optional
        Which instant of the exposure a header's time is.
    directions : {"stars", "geometric"}, optional
        Whether the directions were measured against the stars, which is the default, or are geometric.
    frame : {"icrs", "fk4", "date"}, optional
        The frame of the directions, in place of the file's.
    time_scale : {"utc", "ut1", "tt", "tai", "gps"}, optional
        The scale of the times, in place of the file's.
    ra_unit : {"degrees", "hours", "radians", "hhmmss"}, optional
        The unit of an RA that is a bare number.
    range_unit : {"km", "m", "au"}, optional
        As in `correct_file`. It plays no part here, and a warning says so.
    date_order : str, optional
        The order in dates such as 03/04/1967, for instance "dmy" or "mdy".
    time_format : str, optional
        What times that are bare numbers count, for instance "mjd" or "unix".
    column : dict, optional
        The column for a role, such as ``{"dec": "DE"}``.
    encoding : str, optional
        The encoding of a text file, such as "cp1251".
    list_skipped : bool, optional
        Warn of each line that holds no observation.

    Returns
    -------
    astropy.table.Table
        A row for each observation, with units. `status`, `note` and `flags` say how far to trust it.
        ``meta["summary"]`` is a list of dictionaries: the figures of each pass, the scale of each model, and the
        verdict. Each has a `code`, a `text` and its own values.

    Raises
    ------
    InputError
        If the input cannot be used, or leaves something open that a keyword must settle.

    Warns
    -----
    PhaseguiWarning
        Of what was assumed, of what is doubtful, and of rows that failed.

    Examples
    --------
    >>> import phasegui
    >>> night = "resources/examples/Ajisai with its orbit (simulated)"
    >>> table = phasegui.residuals(night + ".csv", orbit=night + ".cpf")
    >>> print(f"{table['east_uncorrected_arcsec'].mean():+.2f} becomes {abs(table['east_arcsec'].mean()):.2f}")
    -0.05 becomes 0.00
    >>> [round(each["scale"], 1) for each in table.meta["summary"] if each["code"] == "phase-seen"]
    [1.0]
    """
    return table_of("residuals", locals())
