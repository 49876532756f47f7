"""Reading and working the parts of the Triangulation page."""

from driver import LEFT
from PySide6.QtTest import QTest


def cells(table, title):
    """The texts of a column, from the top."""
    (column,) = (each for each in table.rows.columns if each.title == title)
    return [table.rows.text(place, column) for place in range(table.rows.rowCount())]


def click_cell(table, place, section=0):
    index = table.rows.index(place, section)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())


def press(buttons, text):
    (found,) = (each for each in buttons if each.text() == text)
    found.click()


def plate_entries(page):
    """The lines of the Plates menu, by the plates' names."""
    page.bar.plate_menu.aboutToShow.emit()
    return {each.text().partition(":")[0]: each for each in page.bar.plate_menu.actions() if each.isCheckable()}
