"""The plain astropy way to correct a file for Ajisai: Table.read, get_sun for each row, Table.write."""

import sys

import numpy as np
from astropy.coordinates import SkyCoord, get_sun
from astropy.table import Table
from astropy.time import Time
from astropy.utils import iers

iers.conf.auto_download, iers.conf.auto_max_age = False, None
table = Table.read(sys.argv[1], format="ascii.csv")
sun = get_sun(Time(list(table["time_utc"])))
m = SkyCoord(table["ra_deg"], table["dec_deg"], unit="deg").cartesian.xyz.value
light = sun.cartesian.xyz.to_value("km") - np.array(table["range_km"]) * m
light /= np.linalg.norm(light, axis=0)
phase = np.arctan2(np.linalg.norm(np.cross(light, m, axis=0), axis=0), -(light * m).sum(axis=0))
offset = 1.075 * np.sin(phase / 2)
x, y, z = m - offset / (1000 * np.array(table["range_km"])) * (light + m * np.cos(phase)) / np.sin(phase)
ra, dec = np.degrees(np.arctan2(y, x)) % 360, np.degrees(np.arctan2(z, np.hypot(x, y)))
dra = ((ra - table["ra_deg"] + 180) % 360 - 180) * 3600
columns = (
    {"frame": "icrs", "range_source": "file", "radius_m": 1.075, "model": "specular"}
    | {"sun_ra_deg": sun.ra.deg, "sun_dec_deg": sun.dec.deg, "phase_angle_deg": np.degrees(phase)}
    | {"illuminated_fraction": (1 + np.cos(phase)) / 2, "offset_m": offset, "dra_arcsec": dra}
    | {"dra_cosdec_arcsec": dra * np.cos(np.radians(dec)), "ddec_arcsec": (dec - table["dec_deg"]) * 3600}
    | {"ra_corrected_deg": ra, "dec_corrected_deg": dec, "status": "ok"}
)
for name, values in columns.items():
    table[name] = values
table.write(sys.argv[2], format="ascii.csv", overwrite=True)
