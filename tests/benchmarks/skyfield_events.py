"""Skyfield's rises and sets alone, with no Sun and no shadow: python skyfield_events.py OMM_CSV DAYS"""

import csv
import sys

from skyfield.api import EarthSatellite, load, wgs84

scale, place = load.timescale(), wgs84.latlon(50, 8, 100)
with open(sys.argv[1]) as file:
    for fields in csv.DictReader(file):
        satellite = EarthSatellite.from_omm(scale, fields)
        satellite.find_events(place, scale.utc(2026, 7, 27), scale.utc(2026, 7, 27 + int(sys.argv[2])), 10)
