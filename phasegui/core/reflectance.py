"""Where the light lies on a sunlit sphere, for each model of its surface."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from phasegui.core.vectors import Floats

# The closed forms cancel near 180°; below this argument their series are exact to rounding.
_SERIES_BELOW = 0.03
_SUN_MAGNITUDE = -26.74


def _lambert_flux(phase: Floats) -> Floats:
    """P = sin γ + (π − γ) cos γ."""
    rest = np.pi - phase
    series = rest**3 * (1 / 3 - rest**2 * (1 / 30 - rest**2 / 840))
    return np.where(rest < _SERIES_BELOW, series, np.sin(rest) - rest * np.cos(rest))


def _diffuse(phase: Floats, _: Floats) -> Floats:
    return np.sin(phase / 2) ** 2


def _specular(phase: Floats, _: Floats) -> Floats:
    return np.sin(phase / 2)


def _uniform(phase: Floats, share: Floats) -> Floats:
    return 8 / (3 * np.pi) * _diffuse(phase, share)


def _lambert(phase: Floats, _: Floats) -> Floats:
    rest = np.pi - phase
    return 3 * np.pi / 8 * np.sin(rest) * np.sin(rest / 2) ** 2 / _lambert_flux(phase)


def _lommel_seeliger(phase: Floats, _: Floats) -> Floats:
    sin, cos = np.sin(phase / 2), np.sin((np.pi - phase) / 2)
    series = 2 * cos**3 * (1 / 3 + cos**2 * (1 / 15 + cos**2 * (1 / 35 + cos**2 / 63)))
    flux = np.where(cos < _SERIES_BELOW, series, cos + sin**2 * np.log(np.tan(phase / 4)))
    return 2 / (3 * np.pi) * _lambert_flux(phase) * sin / flux


def _fluxes(phase: Floats, share: Floats | float) -> tuple[Floats | float, Floats]:
    """Of the mirror-like and of the matt part of a surface."""
    return share / 4, (1 - share) * 2 * _lambert_flux(phase) / (3 * np.pi)


def _mixed(phase: Floats, share: Floats) -> Floats:
    glint, matt = _fluxes(phase, share)
    return (glint * _specular(phase, share) + matt * _lambert(phase, share)) / (glint + matt)


@dataclass(frozen=True)
class Model:
    meaning: str
    offset: Callable[[Floats, Floats], Floats]
    """f(γ in radians, specular fraction), in radii."""
    shade: Callable[[Floats, Floats], Floats]
    """Brightness of a lit point, from the cosines of incidence and emission. For pictures only."""
    glints: bool = False


MODEL_TABLE = {
    "diffuse": Model("Schmid's rule: the crescent's middle", _diffuse, lambda i, e: np.ones_like(i)),
    "specular": Model("the Sun's image in a mirror ball", _specular, lambda i, e: 0 * i + 0.22, glints=True),
    "uniform": Model("centroid of an evenly lit crescent", _uniform, lambda i, e: np.ones_like(i)),
    "lambert": Model("centre of light of a matt sphere", _lambert, lambda i, e: i),
    "lommel-seeliger": Model("centroid of a dusty body", _lommel_seeliger, lambda i, e: i / (i + e + 1e-9)),
    "mixed": Model("part mirror and part matt, by flux", _mixed, lambda i, e: 0.5 * i, glints=True),
}
MODELS = tuple(MODEL_TABLE)
OUTLINE_MODELS = ("diffuse", "uniform")
WHICH_MODEL = (
    "diffuse and uniform describe the outline of the lit shape. A camera that does not resolve the sphere measures its "
    "centre of brightness, for which lambert, lommel-seeliger, specular or mixed fits."
)


def offset_radii(model: str, phase: Floats, specular_fraction: Floats) -> Floats:
    """How far sunward of the centre the light lies, at a phase angle in radians."""
    # Staying just inside 0 and π turns each 0/0 into its limit.
    return MODEL_TABLE[model].offset(np.clip(phase, 1e-100, np.pi - 1e-9), specular_fraction)


def magnitude(albedo: float, specular_share: float, radius_m: float, range_km: Floats, phase: Floats) -> Floats:
    """A sphere's brightness outside the air."""
    glint, matt = _fluxes(np.minimum(phase, np.pi - 1e-9), specular_share)
    return _SUN_MAGNITUDE - 2.5 * np.log10(albedo * (radius_m / (range_km * 1000)) ** 2 * (glint + matt))


def disc_brightness(model: str, phase: float, sunward: Floats, across: Floats) -> Floats:
    """The disc as a camera sees it, from 0 (night) to 1, at points given in radii from its centre."""
    emission = np.sqrt(np.clip(1 - sunward**2 - across**2, 0, 1))
    incidence = np.clip(sunward * np.sin(phase) + emission * np.cos(phase), 0, 1)
    entry = MODEL_TABLE[model]
    brightness = entry.shade(incidence, emission) * np.minimum(incidence * 40, 1)
    if entry.glints:
        brightness = brightness + 1.5 * np.exp(-((sunward - np.sin(phase / 2)) ** 2 + across**2) / 0.012)
    return np.clip(brightness, 0, 1)
