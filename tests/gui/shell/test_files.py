import pytest
from helpers import CLEAN, TYPED, read_rows

from phasegui.core.shipped import EXAMPLES
from phasegui.gui.kit.preferences import recent_files


def test_dropped_files_open_side_by_side_and_become_recent(app, write, tmp_path):
    assert "phasegui reads" in app.drop(CLEAN, write(b"\x89PNG\r\n\x1a\n"), TYPED / "workbook.xlsx").complaint()
    assert app["Plates"].tabs.count() == 2
    app.do("export_all", tmp_path / "all.csv").do("close").do("close")
    assert len(read_rows((tmp_path / "all.csv").read_text())) == 8
    assert not app.table.isVisible()
    assert recent_files() == [TYPED / "workbook.xlsx", CLEAN]


def test_an_export_never_overwrites_the_input(start, write):
    path = write(CLEAN.read_text(), "plate.csv")
    app = start(path)
    app.window.saving.export(app["Plates"].export(), path)
    assert "is an input" in app.settle().complaint()
    assert path.read_text() == CLEAN.read_text()


@pytest.mark.parametrize("how", ["cancel", "close"])
def test_stopping_an_export_leaves_no_partial_file(start, write, tmp_path, qtbot, how):
    header, *lines = CLEAN.read_text().splitlines(keepends=True)
    app = start(write(header + "".join(lines) * 20_000)).accept_sphere()
    qtbot.waitUntil(lambda: "thinned" in app["Plates"].figures.current.drawn.note)
    folder = tmp_path / "out"
    folder.mkdir()
    app.window.saving.export(app["Plates"].export(), folder / "out.xlsx")
    qtbot.waitUntil(lambda: app.window.status.bar.isVisible() and any(folder.iterdir()))
    app.window.status.cancel.click() if how == "cancel" else app.window.shut_down()
    app.settle()
    assert not any(folder.iterdir())


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.csv")), ids=lambda path: path.stem)
def test_the_examples_are_simulated_and_visible(app, path):
    assert "Simulated" in path.read_text().splitlines()[0]
    assert set(app.do(path.stem).do("Plates").column("status")) == {"ok"}
    assert max(app.column("sun_elevation_deg")) < -10
