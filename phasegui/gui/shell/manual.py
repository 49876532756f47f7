"""Help: the manual from docs/, and the About box."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QMessageBox, QTextBrowser, QWidget

from phasegui import __version__
from phasegui.core.shipped import MANUAL
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.labels import Line, describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.theme import current_theme, icon

_READING_ORDER = (
    "first-correction",
    "window",
    "method",
    "plate-positions",
    "passes",
    "triangulation",
    "residuals",
    "formats",
    "command-line",
    "python",
    "findings",
    "accuracy",
    "installing",
    "architecture",
)
CITATION = "Schmid, E. (1971). Phase Correction for Sun-Reflecting Spherical Satellite. NOAA Technical Report NOS 43."


def chapters() -> list[Path]:
    """All the manual's files. One that has no place in the order of reading comes last."""
    place = {name: number for number, name in enumerate(_READING_ORDER)}
    return sorted(MANUAL.glob("*.md"), key=lambda path: (place.get(path.stem, len(place)), path.stem))


def show_about(parent: QWidget) -> None:
    text = (
        f"phasegui {__version__}\n\nMoves directions measured on a sunlit spherical satellite to its centre.\n\n"
        f"The method is from:\n{CITATION}\n\nPlease cite the report, and give this version and the model that you used."
    )
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About phasegui", text, parent=parent)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    show(box)


def _searchable(text: str) -> str:
    return " ".join(text.casefold().split())


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """A picture is made to fit the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        ratio = self.devicePixelRatioF()
        image = QImage(str(MANUAL / QUrl(name).fileName()))
        image = image.scaledToWidth(round((self.width() - 60) * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def space_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderBrush(current_theme().faint)
                table.setFormat(look)


class Manual(QDialog):
    """The chapters at the left and one of them at the right, with a search through them all."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("phasegui Manual")
        self._paths = chapters()
        texts = [path.read_text(encoding="utf-8") for path in self._paths]
        self._words = [_searchable(text.replace("`", "").replace("**", "")) for text in texts]
        self.contents = QListWidget()
        self.page = _Page(openExternalLinks=True)
        self.search = QLineEdit(placeholderText="Search the manual")
        self.hits = Line(tone="muted")
        self.search.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        for widget, name in ((self.contents, "Contents"), (self.page, "Page of the manual"), (self.search, "Search")):
            describe(widget, name)
        self.page.document().setDocumentMargin(14)
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in texts])
        side = QWidget()
        column(side, self.search, self.hits, self.contents)
        side.setFixedWidth(self.contents.sizeHintForColumn(0) + 60)
        column(self, row(side, self.page), margin=10)
        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.sourceChanged.connect(self._follow_link)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.resize(QSize(1040, 680).boundedTo(parent.size()))
        self.layout().activate()  # type: ignore[union-attr]
        self.contents.setCurrentRow(0)

    def _turn_to(self, index: int) -> None:
        if index >= 0 and self.page.source().fileName() != self._paths[index].name:
            self.page.setSource(QUrl.fromLocalFile(self._paths[index]))

    def _follow_link(self, url: QUrl) -> None:
        names = [path.name for path in self._paths]
        self.contents.setCurrentRow(names.index(url.fileName()) if url.fileName() in names else -1)
        self.page.space_tables()
        self.page.find(self.search.text().strip())

    def _matching(self) -> list[int]:
        wanted = _searchable(self.search.text())
        return [index for index, words in enumerate(self._words) if wanted in words]

    def _filter(self) -> None:
        """Only the pages with those words stay in the contents."""
        pages = self._matching()
        text = self.search.text().strip()
        for index in range(len(self._paths)):
            self.contents.setRowHidden(index, index not in pages)
        outcome = f"Pages: {len(pages)}. Enter goes on." if pages else "Not found"
        self.hits.say(outcome if text else "")
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        if text:
            self._next()

    def _next(self) -> None:
        """Goes to the next match, on this page or a later one."""
        if not self.page.find(self.search.text().strip()) and (pages := self._matching()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            following = next((each for each in pages if each > self.contents.currentRow()), pages[0])
            if following == self.contents.currentRow():
                self.page.find(self.search.text().strip())
            else:
                self.contents.setCurrentRow(following)
