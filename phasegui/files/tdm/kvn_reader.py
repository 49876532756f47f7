"""Reading a TDM in its keyword-value notation (KVN): lines of KEYWORD = value."""

import re

import polars as pl

from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.tdm import KEY, VALUE
from phasegui.files.tdm.table import table_of

_KEY_AND_VALUE = r"^\s*(?<key>[A-Za-z_0-9]*)\s*=?\s*(?<value>.*)$"
_LINES_SEARCHED = 50


def recognises(source: Source) -> bool:
    return any(re.match(r"\s*(?:CCSDS_TDM_VERS|ANGLE_TYPE)\s*=", line) for line in source.head[:_LINES_SEARCHED])


def read(source: Source) -> list[Table]:
    source.check_fits_in_memory()
    parts = pl.col("text").str.extract_groups(_KEY_AND_VALUE)
    blocks = [block.with_columns(parts=parts).unnest("parts") for block in source.blocks()]
    lines = pl.concat(blocks).with_columns(KEY.str.to_uppercase(), VALUE.str.strip_chars())
    return [table_of(source, "TDM (KVN)", lines.filter((KEY != "") | (VALUE != "")))]
