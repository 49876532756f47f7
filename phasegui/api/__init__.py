"""The public functions, for scripts. They hand their arguments to the same code that the window and commands use."""

from phasegui.api.arrays import Correction, correct, limits
from phasegui.api.tables import correct_file, passes, triangulate
from phasegui.core.errors import InputError
from phasegui.core.reflectance import MODELS
from phasegui.core.visibility import Limits

__all__ = ["MODELS", "Correction", "InputError", "Limits", "correct", "correct_file", "limits", "passes", "triangulate"]
