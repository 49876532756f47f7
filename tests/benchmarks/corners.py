"""Inputs and outputs that could be far slower than plain ones."""

import time
import warnings

import numpy as np
import polars as pl
import xlsxwriter
from astropy.time import Time
from campaign import campaign, write_ades
from measuring import ROOT, compare, medians, phasegui

import phasegui as package

ROWS = 200_000


def _one_row_workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time_utc", "ra_deg", "dec_deg", "range_km"])
        sheet.write_row(1, 0, ["2020-03-14T02:10:00", 100.5, 35.5, 2000])


def _files(folder):
    def correct(name, *options, ending="csv"):
        return phasegui("correct", folder / name, "--satellite=ajisai", "-o", folder / f"corner.{ending}", *options)

    rows, place = campaign(ROWS), pl.int_range(pl.len()) / ROWS
    rows.write_csv(folder / "rows.csv")
    write_ades(rows, folder / "blocks.psv")
    rows.with_columns(station=pl.format("{},{},100", 40 + place, 8 + place)).write_csv(folder / "places.csv")
    _one_row_workbook(folder / "plain.xlsx")
    took = medians(
        {
            "plain": correct("rows.csv"),
            "200,000 rows of ADES, with a header block every 10 rows": correct("blocks.psv", "--range-km=2000"),
            "200,000 rows, each with its own coordinates": correct("places.csv"),
            "workbook": correct("plain.xlsx"),
            "stray": correct(ROOT / "tests/data/cases/stray-far-cell.xlsx"),
            "write": correct("rows.csv", ending="vot"),
            "read": correct("corner.vot"),
        },
        rounds=3,
    )
    for what in (each for each in took if each.startswith("200,000")):
        compare(what, took[what], "plain", took["plain"], "≤ 3")
    compare("a workbook with a stray cell far away", took["stray"], "a plain one", took["workbook"], "≤ 3")
    compare("200,000 rows, CSV to VOTable", took["write"], "to CSV", took["plain"], "≤ 5")
    compare("200,000 rows, VOTable to CSV", took["read"], "from CSV", took["plain"], "")


def _arrays():
    rows = campaign(1_000_000)
    stamps, direction = rows["time_utc"].to_numpy(), (rows["ra_deg"].to_numpy(), rows["dec_deg"].to_numpy())
    mjd = (stamps - np.datetime64("1858-11-17")) / np.timedelta64(1, "D")

    def measure(times):
        start = time.perf_counter()
        with warnings.catch_warnings(action="ignore"):
            package.correct(times, direction, 2000, satellite="Ajisai")
        return time.perf_counter() - start

    took = medians({"Time": Time(mjd, format="mjd"), "MJD": mjd, "datetime64": stamps}, measure)
    for kind in ("MJD", "datetime64"):
        compare(f"`correct` on a million times as {kind}", took[kind], "as a Time", took["Time"], "about 1")


def run(folder):
    _files(folder)
    _arrays()
