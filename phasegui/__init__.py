"""Phase correction for sunlit spherical satellites, after Schmid (1971).

The names in `__all__` are the whole public API. Every submodule is internal.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from phasegui.api.correct import Correction as Correction
    from phasegui.api.correct import correct as correct
    from phasegui.api.correct_file import correct_file as correct_file
    from phasegui.api.limits import limits as limits
    from phasegui.api.locate import locate as locate
    from phasegui.api.passes import passes as passes
    from phasegui.api.residuals import residuals as residuals
    from phasegui.api.triangulate import triangulate as triangulate
    from phasegui.api.warning_classes import AssumptionWarning as AssumptionWarning
    from phasegui.api.warning_classes import DoubtWarning as DoubtWarning
    from phasegui.api.warning_classes import FailedRowWarning as FailedRowWarning
    from phasegui.api.warning_classes import PhaseguiWarning as PhaseguiWarning
    from phasegui.core.errors import InputError as InputError
    from phasegui.core.reflectance import MODELS as MODELS
    from phasegui.core.visibility import Limits as Limits

__version__ = "1.2.0"

_MODULE_OF = {
    "correct": "api.correct",
    "Correction": "api.correct",
    "correct_file": "api.correct_file",
    "limits": "api.limits",
    "Limits": "core.visibility",
    "locate": "api.locate",
    "passes": "api.passes",
    "residuals": "api.residuals",
    "triangulate": "api.triangulate",
    "MODELS": "core.reflectance",
    "InputError": "core.errors",
    "PhaseguiWarning": "api.warning_classes",
    "AssumptionWarning": "api.warning_classes",
    "DoubtWarning": "api.warning_classes",
    "FailedRowWarning": "api.warning_classes",
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> object:
    # Deferred, so that the set-up script can import the package before its dependencies exist.
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'phasegui' has no attribute {name!r}")
    return getattr(importlib.import_module(f"phasegui.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
