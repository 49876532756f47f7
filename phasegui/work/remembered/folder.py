"""Where the program keeps a user's preferences."""

import os
from pathlib import Path


def user_folder() -> Path:
    """PHASEGUI_HOME if that is set, else the platform's usual place. It may not exist yet."""
    from platformdirs import user_config_path

    return Path(os.environ.get("PHASEGUI_HOME") or user_config_path("phasegui", appauthor=False))
