"""The tables that we wrote ourselves, whose columns are known by their exact names."""

from phasegui.files.table import Header

_OF_CORRECTED_ROWS = {"dra_cosdec_arcsec", "ra_corrected_deg", "range_source"}
_OF_LOCATED_STATIONS = {"station", "shift_east_m", "phase_bias_m"}
_OF_PREDICTED_PLATES = {"tle_age_days", "station_latitude_deg", "flags"}
_ROLE_OF_NAME = {
    "flags": "flags",
    "directions": "directions",
    "radius_sigma_m": "radius_sigma",
    "range_sigma_km": "range_sigma",
    "other_range_km": "other_range",
    "orbit_height_km": "orbit_height",
    "precision_arcsec": "precision",
    "station_latitude_deg": "latitude",
    "station_longitude_deg": "longitude",
    "station_height_m": "height",
}
_PLACE_ROLES = {"latitude", "longitude", "height"}


def _has_columns(header: Header, wanted: set[str]) -> bool:
    return wanted <= {name.lower() for name in header.names}


def is_our_output(header: Header) -> bool:
    """Whether it is a table of corrected rows."""
    return _has_columns(header, _OF_CORRECTED_ROWS)


def is_table_of_located_stations(header: Header) -> bool:
    return _has_columns(header, _OF_LOCATED_STATIONS)


def column_named(header: Header, name: str) -> int | None:
    """The index of one of our columns. Other programs may have changed the letter case."""
    return next((index for index, each in enumerate(header.names) if each.lower() == name), None)


def own_columns(header: Header) -> dict[str, int]:
    """By role, the columns in which we wrote down what a run used. They win over any that were only passed on."""
    if not any(_has_columns(header, each) for each in (_OF_CORRECTED_ROWS, _OF_LOCATED_STATIONS, _OF_PREDICTED_PLATES)):
        # A TDM of ours has its flags in comments, and its reader says which column it made of them.
        marked = [index for index in range(len(header.names)) if header.facts_of(index).holds == "flags"]
        return {"flags": marked[0]} if marked else {}
    found = {role: index for name, role in _ROLE_OF_NAME.items() if (index := column_named(header, name)) is not None}
    if found.keys() >= _PLACE_ROLES:
        return found
    return {role: index for role, index in found.items() if role not in _PLACE_ROLES}
