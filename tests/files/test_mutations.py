"""In a damaged file, every line ends as a row or as a listed skipped line, and nothing but InputError is raised.

PHASEGUI_MUTATIONS sets how many inputs are tried for each file.
"""

import os
import random
import re

import pytest
from helpers import CASES, DATA, TYPED

from phasegui import InputError
from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.files.formats import read_tables
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source
from phasegui.reduction.batch import Job
from phasegui.reduction.settings import Settings
from phasegui.reduction.station_lists import read_stations
from phasegui.work.work_file import open_work

COUNT = int(os.environ.get("PHASEGUI_MUTATIONS", "15"))
PLATES = [
    *(TYPED / name for name in ("aligned.dat", "date-and-time.csv", "excel-german.csv", "typeset.csv")),
    *(CASES / name for name in """seeing-average.csv header-line-break.csv ra-dec-in-one-column.csv
    subsatellite-point-as-station.txt tle-line2-as-iod-error.txt uk-range.txt rde-negative-mag.txt mpc-com-long.obs
    findorb-extended-mpc.obs ades.xml tdm-range-own-segment.tdm tdm-two-way-stale-message.tdm horizons-csv.txt
    horizons-text.txt""".split()),  # noqa: SIM905
    DATA / "formats" / "ades.psv",
    DATA / "formats" / "tdm.xml",
]  # fmt: skip
OTHERS = {
    DATA / "release-1" / "version-1.phasegui": open_work,
    CASES / "alpha5.tle": read_orbits,
    DATA / "formats" / "omm.kvn": read_orbits,
    CASES / "mpc-obscodes.txt": read_stations,
    CASES / "stations-west.csv": read_stations,
}
PIECES = [
    *(bytes([each]) for each in b'\n\r\t\0 ,;|"#-+.:09eE<>={}[]\\\xff'),
    "−é°".encode(),
    b"9" * 400,
    b"nan",
    b"1e999",
    b"average",
]


def mutated(path, seed):
    pick = random.Random(f"{path.name}{seed}")
    data = path.read_bytes()
    for _ in range(pick.choice([1, 1, 2, 5])):
        at, lines = pick.randrange(len(data) + 1), data.split(b"\n")
        match pick.randrange(7):
            case 0:
                data = data[:at] + data[at + pick.choice([1, 1, 3, 20, 10_000]) :]
            case 1 | 2:
                data = data[:at] + pick.choice(PIECES) + data[at:]
            case 3 | 4:
                data = data[:at] + pick.choice(PIECES) + data[at + 1 :]
            case 5:
                lines.insert(pick.randrange(len(lines)), pick.choice(lines))
                data = b"\n".join(lines)
            case 6:
                lines.pop(pick.randrange(len(lines)))
                data = b"\n".join(lines)
    return data


def check_plate(data):
    tables, accounted = read_tables(Source(data, "plate")), set()
    lines = Source(data, "plate").all_lines()
    for table in tables:
        for chunk in table.chunks():
            accounted |= {*chunk.cells["line"], *chunk.skipped["line"]}
            for line, *cells in chunk.cells.drop("text", "problem", "remark").iter_rows():
                accounted |= set(range(line, line + 1 + "".join(filter(None, cells)).count("\n")))
    kind = tables[0].header.kind
    lost = [text for line, text in lines.iter_rows() if line not in accounted and re.search(r"\d", text)]
    if "TDM (KVN)" in kind:  # the other records of a row
        lost = [text for text in lost if not re.match(r"(?i)\s*(?:ANGLE_[12]|RANGE|MAG)\b", text)]
        assert sum(chunk.cells.height for chunk in tables[0].chunks()) >= len(re.findall(rb"(?m)^ANGLE_1 =", data))
    header_and_quoted_breaks = ("text" in kind) + data.count(b'"')
    assert len(lost) <= header_and_quoted_breaks or "XML" in kind, data
    for table in tables:
        job = Job(table, infer_layout(table, Choices()), Settings(radius_m=1, range_km=2000))
        for chunk in table.chunks():
            if chunk.cells.height:
                rows = job.correct(chunk.cells).rows
                assert rows.height == chunk.cells.height
                assert ((rows["status"] == "error") == rows["ra_corrected_deg"].is_nan()).all()


def check_other(path, data):
    found = OTHERS[path](Source(data, path.name))
    for plate in getattr(found, "plates", ()):
        if plate.cells.height:
            assert plate.job().correct(plate.cells).rows.height == plate.cells.height


@pytest.mark.parametrize("path", [*PLATES, *OTHERS], ids=lambda path: path.name)
def test_mutated_files(path):
    check = (lambda data: check_other(path, data)) if path in OTHERS else check_plate
    check(path.read_bytes())
    for seed in range(COUNT):
        try:
            check(mutated(path, seed))
        except InputError as error:
            assert len(str(error)) > 20
