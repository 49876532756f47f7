"""Help: the manual from docs/, and the About box."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QListWidget, QMessageBox, QTextBrowser, QWidget

from phasegui import __version__
from phasegui.core.shipped import MANUAL
from phasegui.gui.kit.dialogs import close_button, show
from phasegui.gui.kit.widgets import column, describe, row

PAGES = (
    "first-correction",
    "window",
    "method",
    "formats",
    "command-line",
    "python",
    "accuracy",
    "installing",
    "architecture",
)
CITATION = "Schmid, E. (1971). Phase Correction for Sun-Reflecting Spherical Satellite. NOAA Technical Report NOS 43."


def show_about(parent: QWidget) -> None:
    text = (
        f"phasegui {__version__}\n\nMoves directions measured on a sunlit spherical satellite to its centre.\n\n"
        f"The method is from:\n{CITATION}\n\nPlease cite the report, and give this version and the model that you used."
    )
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About phasegui", text, parent=parent)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    show(box)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("phasegui Manual")
        self._paths = [MANUAL / f"{page}.md" for page in PAGES]
        self.contents, self.page = QListWidget(), QTextBrowser(openExternalLinks=True)
        describe(self.contents, "Contents")
        describe(self.page, "Page of the manual")
        self.page.document().setDocumentMargin(14)
        self.contents.addItems(
            [path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in self._paths]
        )
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 16)
        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.sourceChanged.connect(self._follow_link)
        column(self, row(self.contents, self.page), close_button(self), margin=8)
        self.resize(980, 640)
        self.contents.setCurrentRow(0)

    def _turn_to(self, index: int) -> None:
        if self.page.source().fileName() != self._paths[index].name:
            self.page.setSource(QUrl.fromLocalFile(self._paths[index]))

    def _follow_link(self, url: QUrl) -> None:
        self.contents.setCurrentRow([path.name for path in self._paths].index(url.fileName()))
