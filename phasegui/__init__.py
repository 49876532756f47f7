"""Phase correction for sunlit spherical satellites, after Schmid (1971).

The names in `__all__` are the whole public API. Every submodule is internal.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from phasegui.api import MODELS, Correction, InputError, Limits, correct, correct_file, limits, passes, triangulate

__version__ = "1.1.0"
__all__ = ["MODELS", "Correction", "InputError", "Limits", "correct", "correct_file", "limits", "passes", "triangulate"]


def __getattr__(name: str) -> Any:
    # Deferred, so that the set-up script can import the package before its dependencies exist.
    if name not in __all__:
        raise AttributeError(f"module 'phasegui' has no attribute {name!r}")
    from phasegui import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
