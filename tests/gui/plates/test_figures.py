import math

import pytest
from driver import LEFT
from PySide6.QtTest import QTest

PASSES = """time,ra_deg,dec_deg,range_km,satellite
1967-03-14 02:10:00,359.5,10,4000,PAGEOS
1967-03-14 02:10:20,0.0,10,4000,PAGEOS
1967-03-14 02:10:40,0.5,10,4000,PAGEOS
1967-03-14 02:10:30,1.5,11,1500,Echo 2
1967-03-15 02:10:00,2.5,12,4000,PAGEOS
"""


def test_the_trail_holds_across_0h_and_its_arrows_are_the_corrections(start, write):
    app = start(write(PASSES))
    panel = app["Plates"]
    panel.figures.choice.buttons["Trail"].click()
    trail = panel.figures.current
    trail.grab()
    x = dict(zip(trail.drawn.index, trail.points[0], strict=True))
    assert x[0] - x[1] == pytest.approx(x[1] - x[2], rel=0.01)
    assert x[0] > x[2]  # east is left
    assert trail.arrows
    for number, arrow in trail.arrows.items():
        row = trail.drawn.rows.row(number, named=True)
        assert math.atan2(-arrow.x(), -arrow.y()) == pytest.approx(
            math.atan2(row["dra_cosdec_arcsec"], row["ddec_arcsec"]), abs=0.02
        )
    panel.figures.one_pass.click()
    trail.grab()
    assert (app.session.open_plates.shown.pass_count, list(trail.drawn.index)) == (3, [0, 1, 2])


def test_a_click_on_a_plot_selects_the_row(app):
    plot = app.do("Echo 1 (simulated)")["Plates"].figures.current
    x, y = plot.live.curves[1].getData()
    assert list(y) == app.column("ddec_arcsec")
    QTest.mouseClick(plot.live.viewport(), LEFT, pos=plot.scale.point(x[40], y[40]).toPoint())
    assert app.table.currentIndex().row() == app.session.open_plates.row == 40
