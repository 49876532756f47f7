import openpyxl
import pytest
from helpers import TYPED, assert_same_result, read_rows

from phasegui.gui.plates.import_dialog import ImportDialog


def test_the_import_dialog_asks_previews_and_remembers(start, cli, tmp_path, clean_rows):
    app = start(TYPED / "hours-or-degrees.csv")
    dialog = app.dialog(ImportDialog)
    assert "hours or in degrees" in dialog.message.text()
    assert not dialog.ok.isEnabled()
    dialog.answers[0].click()
    assert (dialog.options["ra_unit"].value(), dialog.answers) == ("hours", [])
    assert "155.12552°" in dialog.preview.item(0, 1).text()
    dialog.ok.click()
    assert_same_result(read_rows(app.settle().accept_sphere().exported(tmp_path)), clean_rows)

    again = start(TYPED / "hours-or-degrees.csv").accept_sphere()
    assert "as you chose" in again["Plates"].notice.line.text()
    dialog = again.do("columns").dialog(ImportDialog)
    dialog.options["frame"].set_value("fk4")
    dialog.ok.click()
    assert again.settle().column("frame") == ["fk4"] * 4
    assert cli(*again.copied_command()).out == again.exported(tmp_path)


def test_a_file_without_a_header_is_mapped_in_the_dialog(start, write, cli, tmp_path, clean_rows):
    app = start(write((TYPED / "date-and-time.csv").read_text().partition("\n")[2], "it's a $plate.csv"))
    dialog = app.dialog(ImportDialog)
    for choice, role in zip(dialog.roles, ["date", "time", *["ra"] * 3, *["dec"] * 3, "range"], strict=True):
        choice.set_value(role)
    dialog.ok.click()
    assert_same_result(read_rows(cli(*app.settle().accept_sphere().copied_command()).out), clean_rows)


def test_a_remembered_answer_is_not_forced_on_a_clear_file(start, write):
    app = start(TYPED / "hours-or-degrees.csv")
    dialog = app.dialog(ImportDialog)
    dialog.options["ra_unit"].set_value("hours")
    dialog.ok.click()
    app.settle().do("open", write("time_utc,ra,dec,range_km\n1967-03-14 02:10,12.5,1,4000\n1967-03-14 02:11,30,1,4000"))
    assert app.session.open_plates.shown.rows["ra_deg"].to_list() == [12.5, 30]


def test_reading_again_in_another_encoding_keeps_the_sheet(start, tmp_path):
    book = openpyxl.Workbook()
    for sheet, ra in ((book.active, 100), (book.create_sheet("second"), 200)):
        sheet.append(["time", "ra_deg", "dec_deg", "range_km"])
        sheet.append(["1967-03-14 02:10", ra, 1, 4000])
    book.save(tmp_path / "two.xlsx")
    app = start(tmp_path / "two.xlsx")
    dialog = app.do("columns").dialog(ImportDialog)
    dialog.options["encoding"].set_value("cp1251")
    dialog.ok.click()
    assert (app.settle().column("ra_deg"), app.session.open_plates.plate.choices.encoding) == ([200], "cp1251")


@pytest.mark.parametrize(
    ("text", "answer", "ra_deg"),
    [
        ("time,ra_deg,ra_deg,dec_deg\n1967-03-14 02:10,100,200,1", "Take the second", 200),
        ("time,alpha,delta\n1967-03-14 02:10,100,1.5", 'If they are, take "delta" as the Dec', 100),
        ("time,ra_deg,dec_deg\n03/04/1967 02:10,100,1", "Read the day first", 100),
    ],
)
def test_a_question_is_answered_in_one_click(start, write, text, answer, ra_deg):
    app = start(write(text))
    dialog = app.dialog(ImportDialog)
    assert not dialog.ok.isEnabled()
    assert dialog.roles[0].value() == "time"
    {each.text(): each for each in dialog.answers}[answer].click()
    dialog.ok.click()
    assert app.settle().column("ra_deg") == [ra_deg]


def test_one_of_two_pairs_of_x_and_y_is_chosen(start, write):
    dialog = start(write("time,X_IMAGE,Y_IMAGE,xpos,ypos\n1967-03-14 02:10,1,2,3,4")).dialog(ImportDialog)
    dialog.answers[1].click()
    assert [choice.value() for choice in dialog.roles] == ["time", "", "", "x", "y"]
    assert dialog.chosen().choices.columns == {"x": "xpos"}
    assert dialog.ok.isEnabled()
