"""SGP4 alone, once a minute through one day for every object: python sky_bare_sgp4.py TLE_FILE MJD"""

import sys
from pathlib import Path

import numpy as np
from sgp4.api import Satrec, SatrecArray

lines = Path(sys.argv[1]).read_text().splitlines()
records = SatrecArray([Satrec.twoline2rv(*pair) for pair in zip(lines[1::3], lines[2::3], strict=True)])
records.sgp4(np.full(1440, 2400000.5 + float(sys.argv[2])), np.arange(1440) / 1440)
