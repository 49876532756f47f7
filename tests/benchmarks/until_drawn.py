"""Starts a window, and ends as soon as it has been painted on the screen.

"bare" is an empty pyqtgraph plot. "ours" ends at the first result, and "live" once its plot can be zoomed too.
"""

import os
import sys

kind = sys.argv.pop(1)


def end_once_painted(application):
    (window,) = (each for each in application.topLevelWidgets() if each.isVisible())
    while not (window.windowHandle().isExposed() and (kind == "bare" or is_filled(window.pages.current))):
        application.processEvents()
    os._exit(0)


def is_filled(page):
    is_painted = page.result.headline.size_text.text().startswith("0.3") and page.plot.labels and page.disc.labels
    return is_painted and (kind == "ours" or "pyqtgraph" in sys.modules)


if kind == "bare":
    import pyqtgraph

    plot = pyqtgraph.plot()
    end_once_painted(pyqtgraph.mkQApp())
else:
    from phasegui.cli import main
    from phasegui.gui.shell import process

    tune_once_started = process.tune_once_started

    def replace_event_loop(application):
        """Only now, since importing Qt earlier would change the program's order of imports."""
        tune_once_started(application)
        type(application).exec = end_once_painted

    process.tune_once_started = replace_event_loop
    main()
