import polars as pl
import pytest
from simulated_events import BALL


@pytest.fixture
def write_plate(tmp_path):
    """Writes simulated rows to a file, with their sphere unless `sphere` is False."""

    def write(rows, name="plate.csv", sphere=True):
        if sphere:
            rows = rows.with_columns(pl.lit(value).alias(column) for column, value in BALL.items())
        rows.write_csv(tmp_path / name)
        return tmp_path / name

    return write
