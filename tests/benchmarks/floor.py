"""The floor: polars reads the file and writes a table of the output's shape, with no physics."""

import sys

import polars as pl

rows = pl.read_csv(sys.argv[1])
numbers = [(pl.col("ra_deg") * (0.1 + number / 17)).round(9).alias(f"number{number}") for number in range(12)]
words = [pl.lit(word).alias(f"word{word}") for word in ("icrs", "file", "specular", "ok", "", "Ajisai")]
rows.with_columns(*numbers, *words).write_csv(sys.argv[2])
