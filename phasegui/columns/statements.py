"""What a table states about the columns that have a role: their frame, their time scale, and whose place they give."""

import re
from dataclasses import replace

import polars as pl

from phasegui.columns.layout import Layout
from phasegui.columns.roles import Question, is_our_output, labelled, meaning_of
from phasegui.core.observatories import observatory
from phasegui.files.table import MPC_KINDS, Header
from phasegui.text.column_names import counts_backwards, time_hints
from phasegui.text.places import COORDINATES
from phasegui.text.words import squash

_USUAL = {"frame": "icrs", "time_scale": "utc"}


def _stated(header: Header, layout: Layout, roles: tuple[str, ...], what: str) -> tuple[str, str]:
    """The frame or time scale of those columns, and any doubt: a column's own wins, then its name, then the table's."""
    at = {role: layout.columns[role][0] for role in roles if role in layout.columns}
    own = {getattr(header.facts_of(index), what) for index in at.values()} - {""}
    if what == "frame":
        named = {meaning_of(header, role, index).frame for role, index in at.items()} - {""}
    else:
        named = {time_hints(labelled(header, index)).scale for index in at.values()} - {""}
    if len(own) > 1 or (what == "frame" and len(named) > 1):
        raise Question(
            f"The {' and '.join(at)} columns are in different {what.replace('_', ' ')}s. "
            f"Choose a pair (--column {roles[0]}=NAME)."
        )
    first, *others = list(own) + sorted(named) + [getattr(header, what)] * (not own)
    is_per_row = what in layout.columns
    if not is_per_row and (other := next((each for each in others if each not in ("", first)), "")):
        return first, f"the file gives both {first} and {other} for these columns, and {first} is taken"
    return first, "" if own or named or is_per_row else header.doubts.get(what, "")


def _observatories(header: Header, layout: Layout, names: pl.Series) -> str:
    if "station" not in layout.columns:
        return ""
    if header.kind in MPC_KINDS or re.search("mpc|obscode|iau", squash(header.names[layout.columns["station"][0]])):
        return "sure"
    needs_place = "range" not in layout.columns or "ra" not in layout.columns
    return "maybe" if needs_place and "latitude" not in layout.columns and any(map(observatory, names.unique())) else ""


def _with_place(layout: Layout, header: Header, sample: pl.DataFrame, chosen: bool) -> Layout:
    names = layout.text(sample, "station")
    names = pl.Series(dtype=pl.String) if names is None else names.drop_nulls()
    codes = _observatories(header, layout, names)
    layout = replace(layout, observatories=codes, located=bool(codes or names.str.contains(COORDINATES).any()))
    if "latitude" not in layout.columns:
        return layout
    titles = [
        labelled(header, layout.columns[role][0])
        for role in ("latitude", "longitude", "height")
        if role in layout.columns
    ]
    says_east = re.search(r"(?i)east|(?<![a-z])e(?![a-z])|elon|lone", titles[1])
    is_west = counts_backwards(titles[1]) or (header.west_longitude and not says_east)
    layout = replace(layout, located=True, south_latitude=counts_backwards(titles[0]), west_longitude=is_west)
    if header.fixed:
        return layout
    listed = ", ".join(f'"{title}"' for title in titles)
    west = " Its longitude is counted to the west." * layout.west_longitude
    notes = layout.notes | {"latitude": f"The station is taken from {listed}.{west}"}
    places = pl.DataFrame({role: layout.text(sample, role) for role in ("latitude", "longitude")}).drop_nulls()
    is_named = chosen or any(re.search("sta|site|obs|stn|camera", squash(title)) for title in titles[:2])
    if not is_named and places.n_unique() > max(0.9 * places.height, names.n_unique(), 1):
        doubt = f"{listed} give a new place in every row, and may be the satellite's own: give the station (--station)"
        return replace(layout, notes=notes, doubts=layout.doubts | {"latitude": doubt})
    return replace(layout, notes=notes)


def with_statements(layout: Layout, header: Header, sample: pl.DataFrame, place_is_chosen: bool) -> Layout:
    doubts, notes, used = dict(layout.doubts), dict(layout.notes), set()
    for role, indices in layout.columns.items():
        for index in indices:
            facts = header.facts_of(index)
            used.add(facts.advice)
            if facts.fault:
                raise Question(f'"{header.names[index]}" cannot be used, as {facts.fault}.')
            doubts |= {role: facts.doubt} if facts.doubt else {}
    values = {}
    for what, roles in (("frame", ("ra", "dec")), ("time_scale", ("time", "date"))):
        values[what], doubt = _stated(header, layout, roles, what)
        doubts |= {what: doubt} if doubt else {}
        if values[what] == getattr(header, what) not in ("", _USUAL[what]) and what not in layout.columns:
            notes[what] = f"The file gives the {what.replace('_', ' ')} {values[what]}."
    if zone := layout.time_style.zone_minutes:
        notes["zone"] = f"Times that name no zone are read in UTC{zone / 60:+g}, as the file says."
    advice = [
        each for index in range(len(header.names)) if (each := header.facts_of(index).advice) and each not in used
    ]
    own_sun = _stated(replace(header, frame=""), layout, ("sun_ra", "sun_dec"), "frame")[0]
    layout = replace(
        layout,
        frame=values["frame"],
        time_scale=values["time_scale"],
        sun_frame=own_sun,
        is_output=is_our_output(header),
        note_column=header.names.index("note") if is_our_output(header) and "note" in header.names else None,
        messages=(*layout.messages, *dict.fromkeys(advice)),
        notes=notes,
        doubts=doubts,
    )
    return _with_place(layout, header, sample, place_is_chosen)
