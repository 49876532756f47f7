"""Reading FITS tables, ECSV and VOTable, through astropy. It is imported late, as it is slow to load."""

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from phasegui.core.errors import InputError
from phasegui.files import bounds, safe_xml
from phasegui.files.astro.cells import unescaped, with_text_cells
from phasegui.files.astro.quiet import Watched, quietly
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.text_table.heading import header_score


def is_fits(source: Source) -> bool:
    return source.start.startswith(b"SIMPLE  =")


def is_ecsv(source: Source) -> bool:
    return bool(source.head) and source.head[0].startswith("# %ECSV")


def is_votable(source: Source) -> bool:
    return safe_xml.has_element(source, "VOTABLE")


@contextmanager
def _reading(source: Source, kind: str) -> Iterator[None]:
    source.check_fits_in_memory()
    try:
        with quietly():
            yield
    except InputError:
        raise
    except Exception as error:  # astropy reports a damaged file with errors of many kinds
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{source.name} cannot be read as {kind}: {cause}. Export it again.") from None


def _chosen(source: Source, kind: str, found: Mapping[str, tuple[Any, Mapping[str, Any]]]) -> list[Table]:
    """The tables of observations among astropy tables, each with its stated frame and time scale."""
    names = [name for name, (table, _) in found.items() if header_score(table.colnames) >= 3] or list(found)[:1]
    return [
        with_text_cells(source.name + (f" [{name}]" if len(names) > 1 else ""), kind, *found[name]) for name in names
    ]


def read_fits(source: Source) -> list[Table]:
    from astropy import table
    from astropy.io import fits

    found = {}
    with _reading(source, "FITS"), source.open() as file, fits.open(file, memmap=False) as parts:
        for number, part in enumerate(parts):
            if isinstance(part, fits.BinTableHDU | fits.TableHDU):
                bounds.check(
                    part.size, source.size, f"{source.name} is cut short: a table claims {{}} bytes", "Copy it again."
                )
                data = table.Table.read(part, astropy_native=True, unit_parse_strict="silent")
                stated = {
                    key: part.header.get(key, parts[0].header.get(key)) for key in ("RADESYS", "EQUINOX", "TIMESYS")
                }
                found[f"{number} {part.name}".strip()] = (
                    unescaped(data) if part.header.get("ESCAPED") else data,
                    stated,
                )
        return _chosen(source, "FITS table", found)


def read_ecsv(source: Source) -> list[Table]:
    from astropy import table

    with _reading(source, "ECSV"):
        data = table.Table.read(source.text().split("\n"), format="ascii.ecsv", guess=False)
        return _chosen(source, "ECSV", {"": (data, {str(key).upper(): value for key, value in data.meta.items()})})


def read_votable(source: Source) -> list[Table]:
    from astropy.io import votable

    stated: dict[str, str | None] = {}

    def visit(line: int, name: str, _: str, attributes: Mapping[str, str]) -> None:
        if name == "STREAM" and "href" in attributes:
            raise InputError(
                f"{source.name}, line {line} keeps its data elsewhere, and we fetch nothing. "
                "Save it with the data inside."
            )
        # astropy sets memory aside for whatever sizes the file claims.
        for claim in ("nrows", "arraysize"):
            size = int(np.prod([float(each) for each in re.findall(r"\d{1,30}", attributes.get(claim, "0"))]))
            bounds.check(
                size, max(source.size, 1000), f"{source.name}, line {line} claims a size of {{}}", "Export it again."
            )
        if name == "COOSYS":
            stated.setdefault("RADESYS", attributes.get("system", "").removeprefix("eq_"))
            stated.setdefault("EQUINOX", attributes.get("equinox"))
        elif name == "TIMESYS":
            stated.update(TIMESYS=attributes.get("timescale"), TIMEORIGIN=attributes.get("timeorigin"))

    data = b'<?xml version="1.0"?>' + b"".join(safe_xml.utf8_xml(source))
    # The rows are many, and hold nothing to check.
    safe_xml.walk(source, [re.sub(rb"<TABLEDATA>(?:[^<]++|</?T[RD]\s*/?>)*+", b"<TABLEDATA>", data)], visit)
    with _reading(source, "a VOTable"):
        file = io.BytesIO(data)
        document = votable.parse(Watched(file, lambda: source.progress(file.tell() / len(data))), verify="ignore")
        tables = [each.to_table(use_names_over_ids=True) for each in document.iter_tables()]
        return _chosen(source, "VOTable", {str(number): (each, stated) for number, each in enumerate(tables, 1)})
