"""CPF and SP3 files, from their lines to positions. A circular orbit, known in closed form, is the outside truth."""

import gzip
import os
import random
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from astropy import coordinates, time, units
from helpers import DATA, PUBLIC, needs_shared
from hypothesis import given
from hypothesis import strategies as st

from phasegui import InputError
from phasegui.core.ephemeris import Ephemeris
from phasegui.core.timescales import Instants, utc_from_tai
from phasegui.files.orbit_files import read_orbits
from phasegui.files.precise_orbits import reader
from phasegui.files.precise_orbits.cpf import as_cpf
from phasegui.files.source import Source
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.targets import target_named

DAY = 60383
MIDNIGHT = datetime(2024, 3, 14)
STEPS = np.arange(40) * 120.0
PUBLIC_FILES = {
    "COD21234.EPH_M": (["G16", "R01", "E01"], "2020-09-16T23:59:42 to 2020-09-17T23:44:42"),
    "lageos1_cpf_180613_16401.hts": (["LAGEOS 1"], "2018-06-12T23:30:00 to 2018-06-14T23:55:00"),
    "lageos2_cpf_160213_5441.sgf": (["LAGEOS 2"], "2016-02-13T00:00:00 to 2016-02-13T23:55:00"),
    "nsgf.orb.ajisai.211220.v00.sp3": (["Ajisai"], "2021-12-16T00:00:00 to 2021-12-17T00:00:00"),
    "ilrsa.orb.lageos2.160319.v35.sp3": (["LAGEOS 2"], "2016-03-13T00:00:00 to 2016-03-13T12:00:00"),
    "asi.orb.etalon2.171209.v70.sp3": (["Etalon 2"], "2017-12-03T00:00:00 to 2017-12-04T00:00:00"),
}


def circle_km(seconds, radius_km=7870.0):
    angle = np.asarray(seconds) * np.sqrt(398600.4 / radius_km**3)
    return radius_km * np.array([np.cos(angle), 0.6 * np.sin(angle), 0.8 * np.sin(angle)])


def cpf(seconds=STEPS, km=None, version=2, frame=0, day=DAY, flags=None, norad=99001):
    km = circle_km(seconds) if km is None else km
    flags = np.zeros(len(seconds), dtype=int) if flags is None else flags
    lines = [
        f"H1 CPF {version} SIM 2024 3 13 12 {'73 1' if version == 2 else '5731'} ball",
        f"H2 2499901 9901 {norad} 2024 3 14 0 0 0 2024 3 15 0 0 0 120 1 1 {frame} 0 0{' 1' if version == 2 else ''}",
        "H9",
    ]
    for at, flag, (x, y, z) in zip(seconds, flags, 1000 * km.T, strict=True):
        lines.append(f"10 0 {day + int(at // 86400)} {at % 86400:13.6f} {flag:2} {x:17.3f} {y:17.3f} {z:17.3f}")
    return "\n".join([*lines, "99", ""])


def sp3(seconds=STEPS, km=None, version="c", system="UTC", ahead_s=0, object_id="L99", frame="ITR20"):
    km = circle_km(seconds) if km is None else km
    lines = [
        f"#{version}P2024  3 14  0  0  0.00000000 {len(seconds):7} ORBIT {frame:5} FIT  SIM",
        "## 2305 345600.00000000   120.00000000 60383 0.0000000000000",
        f"+    1   {object_id}",
        f"%c L  cc {system} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "/* simulated",
    ]
    for at, (x, y, z) in zip(seconds, km.T, strict=True):
        epoch = MIDNIGHT + timedelta(seconds=at + ahead_s)
        lines.append(
            f"*  {epoch.year} {epoch.month:2} {epoch.day:2} {epoch.hour:2} {epoch.minute:2} {epoch.second:11.8f}"
        )
        lines.append(f"P{object_id}{x:14.6f}{y:14.6f}{z:14.6f}{999999.999999:14.6f}")
    return "\n".join([*lines, "EOF", ""])


def read(text):
    return reader.read_precise_orbits(Source(text if isinstance(text, bytes) else text.encode(), "orbit"))


def positions(orbits, seconds, day=DAY):
    return Ephemeris(orbits).at(Instants.after(day, np.array(seconds, dtype=float)))


def error_m(found, truth_km):
    return 1000 * np.linalg.norm(found.km - truth_km, axis=0).max()


def codes(findings):
    return [each.code for each in findings]


def with_line(text, number, change):
    lines = text.split("\n")
    lines[number - 1] = change(lines[number - 1])
    return "\n".join(lines)


@given(st.floats(7000, 42000), st.sampled_from([30, 60, 120]), st.integers(0, 86399), st.sampled_from([1, 2, *"abcd"]))
def test_any_orbit_comes_back_between_its_positions(radius_km, step_s, start_s, version):
    seconds = start_s + step_s * np.arange(25.0)
    km = circle_km(seconds, radius_km)
    if version in (1, 2):
        text = cpf(seconds, km, version)
    else:
        text = sp3(seconds, km, version, "GPS" if version in "cd" else "ccc", 18, " 16" if version == "a" else "G16")
    orbits, findings = read(text)
    between = np.linspace(seconds[0], seconds[-1], 77)
    found = positions(orbits, between)
    assert findings == []
    assert [each.label for each in orbits] == ["ball" if version in (1, 2) else "G16"]
    assert error_m(found, circle_km(between, radius_km)) < 0.03
    assert codes(found.findings) == ["precise-orbit"]
    assert read(as_cpf(orbits[0])) == (orbits, [])


@pytest.mark.parametrize(("system", "ahead_s"), [("UTC", 0), ("GLO", 0), ("TAI", 37), ("GAL", 18), ("BDT", 4)])
def test_time_systems(system, ahead_s):
    assert error_m(positions(read(sp3(system=system, ahead_s=ahead_s))[0], [999]), circle_km([999])) < 0.01


def test_a_time_system_that_is_not_named_is_said_to_be_assumed():
    orbits, findings = read(sp3(system="ccc", ahead_s=18))
    assert codes(findings) == ["orbit-time-assumed"]
    assert error_m(positions(orbits, [999]), circle_km([999])) < 0.01


@pytest.mark.parametrize(("flag", "is_applied"), [(1, False), (1, True), (0, True), (37, True), (37, False)])
def test_a_cpf_across_a_leap_second(flag, is_applied):
    labels = 86400 + STEPS - 2400
    after = labels >= 86400
    orbits, findings = read(cpf(labels, circle_km(labels + (after & is_applied)), day=57753, flags=flag * after))
    found = positions(orbits, [86390, 86410], day=57753)  # the second of these is 21 s after the first
    assert findings == []
    assert error_m(found, circle_km([86390, 86411])) < 0.01


@pytest.mark.parametrize(
    ("write", "frame"),
    [
        (lambda: cpf(frame=1), coordinates.TETE),
        (lambda: cpf(frame=2), coordinates.GCRS),
        (lambda: sp3(frame="J2000"), coordinates.GCRS),
    ],
)
def test_space_fixed_frames_against_astropy(write, frame):
    when = time.Time(MIDNIGHT + timedelta(seconds=999))
    in_space = frame(coordinates.CartesianRepresentation(circle_km([999]) * units.km), obstime=when)
    truth_km = in_space.transform_to(coordinates.ITRS(obstime=when)).cartesian.xyz.to_value("km")
    assert error_m(positions(read(write())[0], [999]), truth_km) < 0.1


def test_one_missing_position_is_bridged_and_two_are_a_gap():
    km = circle_km(STEPS)
    km[:, [8, 20, 21]] = 0
    orbits, findings = read(sp3(km=km))
    found = positions(orbits, [-0.01, 960, 2280, 2290, 2640, 4680.01])
    assert findings == []
    assert found.found.tolist() == [False, True, True, False, True, False]
    assert 1000 * np.abs(found.km[:, 1] - circle_km(960)).max() < 0.01
    spans = "2024-03-14T00:00:00 to 2024-03-14T00:38:00 and 2024-03-14T00:44:00 to 2024-03-14T01:18:00"
    assert spans in next(each for each in found.findings if each.code == "outside-orbit").message()


def test_files_join_and_the_fitted_one_wins():
    first, second = (read(sp3(part, object_id="L50"))[0][0] for part in (STEPS[:15], STEPS[15:30]))
    predicted = read(cpf(STEPS[20:], circle_km(STEPS[20:]) + 0.005, norad=16908))[0][0]
    (orbits,) = OrbitIndex([predicted, second, first]).objects
    fitted = np.linspace(0, STEPS[29], 99)
    assert error_m(positions(orbits, fitted), circle_km(fitted)) < 0.02
    assert positions(orbits, [3400, 3500]).is_prediction.tolist() == [False, True]
    assert len(Ephemeris(orbits).spans_mjd) == 1


def test_a_precise_orbit_wins_over_an_element_set_which_serves_the_other_times():
    index = OrbitIndex([*read_orbits(Source(DATA / "reference" / "invented.tle"))[0], *read(cpf())[0]])
    found = positions(index.of(target_named("99001")), [999, 9999])
    assert found.is_precise.tolist() == [True, False]
    assert found.found.all()
    assert np.isnan(found.age_days).tolist() == [True, False]


def test_steps_that_are_too_long_are_doubted():
    assert "rough-orbit" in codes(positions(read(cpf(STEPS * 6))[0], [9999]).findings)


def test_compressed_and_concatenated():
    orbits, findings = read(gzip.compress((cpf() + cpf(norad=16908)).replace("\n", "\r\n").encode()))
    assert ([each.label for each in orbits], findings) == (["ball", "Ajisai"], [])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (with_line(cpf(), 20, lambda line: line[:50]), 20, "three coordinates"),
        (with_line(cpf(), 20, lambda line: line.replace("60383", "60883")), 20, "out of order"),
        (with_line(cpf(), 20, lambda line: line.replace("60383", "60083")), 20, "out of order"),
        (with_line(cpf(), 20, lambda line: f"{line[:-17]}{float(line[-17:]) + 900:17.3f}"), 20, "off the path"),
        (with_line(cpf(), 4, lambda line: f"{line[:-17]}{float(line[-17:]) + 9000:17.3f}"), 4, "off the path"),
        (with_line(cpf(), 20, lambda line: f"{line[:28]} 1.0 2.0 3.0"), 20, "inside the Earth"),
        (with_line(sp3(), 30, lambda line: line[:43]), 30, "three coordinates"),
        (with_line(sp3(), 29, lambda line: line.replace(" 3 14", "13 14")), 29, "no possible date"),
        (with_line(sp3(), 29, lambda line: ""), 30, "out of order"),
    ],
    ids=lambda value: "" if len(str(value)) > 30 else str(value),
)
def test_a_damaged_line_is_named_and_left_out(text, line, cause):
    orbits, (finding,) = read(text)
    assert finding.place == f"orbit, line {line}"
    assert cause in finding.message()
    between = np.linspace(200, 4500, 99)
    assert error_m(positions(orbits, between), circle_km(between)) < 0.02


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        (cpf(version=3), "unusable-orbit-header", "orbit, line 1"),
        (cpf(frame=7), "unusable-orbit-header", "orbit, line 2"),
        (with_line(cpf(), 2, lambda line: line[:30]), "bad-orbit-header", "orbit, line 2"),
        (with_line(cpf(), 2, lambda line: ""), "bad-orbit-header", "orbit, line 2"),
        (cpf(km=circle_km(STEPS) / 1000), "no-orbit-positions", "orbit"),
        (cpf(STEPS[:3]), "no-orbit-positions", "orbit"),
        (sp3(system="TDB"), "unusable-orbit-header", "orbit, line 4"),
        (sp3(frame="TEME"), "unusable-orbit-header", "orbit, line 1"),
        (sp3(version="e"), "unusable-orbit-header", "orbit, line 1"),
    ],
    ids=lambda value: "" if len(str(value)) > 30 else str(value),
)
def test_refusals(text, code, place):
    with pytest.raises(InputError) as raised:
        read(text)
    assert (raised.value.code, raised.value.finding.place) == (code, place)


@pytest.mark.parametrize("write", [cpf, sp3])
def test_a_file_that_is_cut_off_says_so(write):
    assert "orbit-cut-short" in codes(read(write()[:2000])[1])


def test_the_limit_of_size(monkeypatch):
    monkeypatch.setattr(reader, "MOST_LINES", 30)
    with pytest.raises(InputError, match="44 lines, and the limit for a precise orbit is 30"):
        read(cpf())


@pytest.mark.parametrize("write", [cpf, sp3])
def test_fuzzed_positions_are_right_or_doubted(write):
    """PHASEGUI_MUTATIONS sets how many inputs are tried. A header can be changed into another sound one, so only the
    lines of positions are held to the truth."""
    sound = write().encode()
    header_bytes = sound.index(b"\n10 " if write is cpf else b"\n* ")
    between = np.linspace(STEPS[5], STEPS[-6], 60)
    pieces = [*(bytes([each]) for each in b"\n\0 *PH-.0159e\xff"), b"9" * 400, b"nan", "٣".encode(), b""]
    for seed in range(int(os.environ.get("PHASEGUI_MUTATIONS", "60"))):
        pick = random.Random(seed)
        at = pick.randrange(header_bytes if seed % 3 == 0 else len(sound))
        try:
            orbits, _ = read(sound[:at] + pick.choice(pieces) + sound[at + pick.choice([0, 1, 1, 1, 9, 300]) :])
        except InputError:
            continue
        found = positions(OrbitIndex(orbits).objects[0], between)
        doubted = sum(rows for each, rows in found.findings.items() if each.code != "precise-orbit")
        is_off = 1000 * np.linalg.norm(found.km - circle_km(between), axis=0) > 15
        assert at <= header_bytes or not (is_off & (doubted == 0)).any(), seed


@needs_shared
@pytest.mark.parametrize("name", PUBLIC_FILES)
def test_real_files_read_as_they_stand(name):
    labels, span = PUBLIC_FILES[name]
    orbits, findings = reader.read_precise_orbits(Source(PUBLIC / "orbits" / name))
    assert ([each.label for each in orbits], findings) == (labels, [])
    ephemeris = Ephemeris(orbits[:1])
    assert span in ephemeris.coverage().message()
    first, last = ephemeris.spans_mjd[0]
    everywhere = ephemeris.at(Instants.after(0, np.linspace(first * 86400 + 1, last * 86400 - 1, 5000)))
    assert codes(everywhere.findings) == ["precise-orbit"]


@needs_shared
@pytest.mark.parametrize("name", PUBLIC_FILES)
def test_a_real_position_that_is_left_out_is_recovered(name):
    """Beside an end there is one neighbour on that side, and there it is within a metre or else doubted."""
    orbit = reader.read_precise_orbits(Source(PUBLIC / "orbits" / name))[0][0]
    count = len(orbit.tai_s)
    for row in (1, 2, 3, *range(4, count - 4, 7), count - 4, count - 3, count - 2):
        without = replace(orbit, tai_s=np.delete(orbit.tai_s, row), km=np.delete(orbit.km, row, axis=1))
        found = Ephemeris([without]).at(utc_from_tai(Instants.after(orbit.day, orbit.tai_s[[row]])))
        if row in (1, count - 2):
            assert error_m(found, orbit.km[:, [row]]) < 1 or "rough-orbit" in codes(found.findings), row
        else:
            assert error_m(found, orbit.km[:, [row]]) < 0.5, row
            assert codes(found.findings) == ["precise-orbit"], row
