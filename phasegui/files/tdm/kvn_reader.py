"""Reading a CCSDS Tracking Data Message (503.0-B-2) that is written as lines of KEYWORD = value."""

import re

import polars as pl

from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.tdm.records import KEY, VALUE, table_of


def fits(source: Source) -> bool:
    return any(re.match(r"\s*(?:CCSDS_TDM_VERS\s*=|ANGLE_TYPE\s*=)", line) for line in source.head[:50])


def read(source: Source) -> list[Table]:
    source.check_fits_in_memory()
    parts = pl.col("text").str.extract_groups(r"^\s*(?<key>[A-Za-z_0-9]*)\s*=?\s*(?<value>.*)$")
    blocks = [block.with_columns(parts=parts).unnest("parts") for block in source.blocks()]
    lines = pl.concat(blocks).with_columns(KEY.str.to_uppercase(), VALUE.str.strip_chars())
    return [table_of(source, "TDM (KVN)", lines.filter((KEY != "") | (VALUE != "")))]
