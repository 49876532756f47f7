"""Starts our window, or a bare pyqtgraph plot, and ends as soon as that has been painted on the screen."""

import os
import sys


def end_once_painted(application, is_filled):
    (window,) = (each for each in application.topLevelWidgets() if each.isVisible())
    while not window.windowHandle().isExposed():
        application.processEvents()
    application.processEvents()
    os._exit(0 if is_filled(window) else 1)


def shows_a_result(window):
    return window.pages.current.result.size_text.text().startswith("0.3")


if sys.argv[1] == "bare":
    import pyqtgraph

    plot = pyqtgraph.plot()
    end_once_painted(pyqtgraph.mkQApp(), bool)
else:
    from PySide6.QtWidgets import QApplication

    from phasegui.cli import main

    QApplication.exec = lambda application: end_once_painted(application, shows_a_result)
    del sys.argv[1:]
    main()
