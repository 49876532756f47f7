"""FITS tables, ECSV and VOTable, through astropy. It is imported late, as it is slow to load."""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.plates import bounds
from phasegui.plates.formats import safe_xml
from phasegui.plates.formats.astro_cells import escaped, unescaped, with_text_cells
from phasegui.plates.formats.heading import header_score
from phasegui.plates.formats.typed import whole_table
from phasegui.plates.output import Output
from phasegui.plates.source import Source
from phasegui.plates.table import CHUNK_ROWS, Table


def is_fits(source: Source) -> bool:
    return source.start.startswith(b"SIMPLE  =")


def is_ecsv(source: Source) -> bool:
    return bool(source.head) and source.head[0].startswith("# %ECSV")


def is_votable(source: Source) -> bool:
    return safe_xml.has_element(source, "VOTABLE")


@contextmanager
def _quietly() -> Iterator[None]:
    """astropy warns of every departure from a standard, and would fetch Earth-orientation tables."""
    from astropy.utils import iers

    with (
        warnings.catch_warnings(),
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
    ):
        warnings.simplefilter("ignore")
        yield


@contextmanager
def _reading(source: Source, kind: str) -> Iterator[None]:
    source.check_fits_in_memory()
    try:
        with _quietly():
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
                    part.size,
                    source.size,
                    f"{source.name} is cut short: a table claims {{}} bytes",
                    "Copy it again.",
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
                size,
                max(source.size, 1000),
                f"{source.name}, line {line} claims a size of {{}}",
                "Export it again.",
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
        document = votable.parse(_Watched(file, lambda: source.progress(file.tell() / len(data))), verify="ignore")
        tables = [each.to_table(use_names_over_ids=True) for each in document.iter_tables()]
        return _chosen(source, "VOTable", {str(number): (each, stated) for number, each in enumerate(tables, 1)})


def _astropy_table(output: Output, rows: pl.DataFrame, ascii_only: bool = False) -> Any:
    from astropy import table, units

    result = table.Table()
    for column, cells in zip(output.columns, rows, strict=True):
        output.pulse()
        unit = units.Unit(column.unit, parse_strict="silent") if column.unit and cells.dtype != pl.String else None
        name = escaped(column.name) if ascii_only else column.name
        if cells.dtype != pl.String:
            blank = -(2**63) if cells.dtype == pl.Int64 else np.nan
            data, missing = cells.fill_null(blank).to_numpy(), cells.is_null().to_numpy()
            result[name] = table.MaskedColumn(data, mask=missing, unit=unit, fill_value=blank)
            continue
        text = cells.fill_null("")
        if ascii_only:
            parts = [
                np.array([escaped(each) for each in text[at : at + CHUNK_ROWS]], "S")
                for at in range(0, len(text), CHUNK_ROWS)
            ]
            result[name] = np.concatenate(parts)
        else:
            result[name] = text.str.replace_all(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "\ufffd").to_numpy()
    return result


def write_ecsv(output: Output, file: IO[bytes]) -> None:
    """astropy writes the header, and polars the rows, many times faster."""
    rows = whole_table(output)
    with _quietly():
        empty = _astropy_table(output, rows.clear())
        for name in empty.colnames:
            if empty[name].dtype == object:
                empty[name] = empty[name].astype(str)
        empty.meta.update(output.provenance)
        header = io.StringIO()
        empty.write(header, format="ascii.ecsv", delimiter=",")
    file.write(header.getvalue().encode())
    for part in rows.iter_slices(CHUNK_ROWS):
        output.pulse()
        file.write(part.write_csv(include_header=False).encode())


def write_fits(output: Output, file: IO[bytes]) -> None:
    from astropy.io import fits

    longest = max(len(escaped(column.name)) for column in output.columns)
    bounds.check(longest, 68, "A FITS column name would need {} characters", "Shorten it, or save as ECSV.")
    with _quietly():
        part = fits.table_to_hdu(_astropy_table(output, whole_table(output), ascii_only=True), character_as_bytes=True)
        part.name = "OBSERVATIONS"
        part.header["CREATOR"] = output.provenance["program"]
        part.header["TIMESYS"] = "UTC"
        part.header["ESCAPED"] = (True, "text beyond ASCII is written with backslashes")
        for name, value in output.provenance.items():
            part.header.add_history(escaped(f"{name}: {value}"))
        fits.HDUList([fits.PrimaryHDU(), part]).writeto(file)


def write_votable(output: Output, file: IO[bytes]) -> None:
    from astropy.io import votable

    with _quietly():
        document = votable.from_table(_astropy_table(output, whole_table(output)))
        for number, (name, value) in enumerate(output.provenance.items()):
            document.infos.append(votable.tree.Info(ID=f"info{number}", name=name, value=value))
        document.to_xml(_Watched(file, output.pulse))


class _Watched(io.RawIOBase):
    """Lets a long read or write show progress, and be cancelled, between its pieces."""

    def __init__(self, file: IO[bytes], pulse: Callable[[], None]) -> None:
        self._file, self._pulse = file, pulse
        self.seek, self.tell = file.seek, file.tell  # type: ignore[method-assign]

    def writable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        self._pulse()
        return self._file.read(size)

    def write(self, data: Any) -> int:
        self._pulse()
        return self._file.write(data)
