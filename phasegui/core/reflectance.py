"""Where the light lies on a sunlit sphere, for each model of its surface.

Each model gives the light's distance from the centre, towards the Sun and in radii, as a function of the phase angle γ
in radians. The first two are Schmid's (1971). The others are centroids of the disc's brightness, in closed form.
docs/method.md has the formulas.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from phasegui.core.vectors import Floats

_SERIES_BELOW = 0.03
"""The closed forms cancel near 180°. Below this argument their series are exact to rounding."""
_SUN_MAGNITUDE = -26.74
"""In the V band, from 1 au."""
_SPREAD_STEPS = 16384
"""Linear interpolation between so many phase angles is right to 0.00002 radii, even where two models cross."""


def _lambert_flux(phase: Floats) -> Floats:
    """The phase function of a matt sphere: P = sin γ + (π − γ) cos γ."""
    rest = np.pi - phase
    series = rest**3 * (1 / 3 - rest**2 * (1 / 30 - rest**2 / 840))
    return np.where(rest < _SERIES_BELOW, series, np.sin(rest) - rest * np.cos(rest))


def _diffuse(phase: Floats) -> Floats:
    """Halfway between the bright limb and the terminator: (1 − cos γ)/2."""
    return np.sin(phase / 2) ** 2


def _specular(phase: Floats) -> Floats:
    """Where the normal bisects the directions to Sun and camera."""
    return np.sin(phase / 2)


def _uniform(phase: Floats) -> Floats:
    return 8 / (3 * np.pi) * _diffuse(phase)


def _lambert(phase: Floats) -> Floats:
    """(3π/16) sin γ (1 + cos γ) / P, written in π − γ so that it keeps its precision for a thin crescent."""
    rest = np.pi - phase
    return 3 * np.pi / 8 * np.sin(rest) * np.sin(rest / 2) ** 2 / _lambert_flux(phase)


def _lommel_seeliger(phase: Floats) -> Floats:
    """(2/3π) P sin(γ/2) / F, with the flux F = cos(γ/2) + sin²(γ/2) ln tan(γ/4)."""
    sin_half = np.sin(phase / 2)
    cos_half = np.sin((np.pi - phase) / 2)
    series = 2 * cos_half**3 * (1 / 3 + cos_half**2 * (1 / 15 + cos_half**2 * (1 / 35 + cos_half**2 / 63)))
    flux = np.where(cos_half < _SERIES_BELOW, series, cos_half + sin_half**2 * np.log(np.tan(phase / 4)))
    return 2 / (3 * np.pi) * _lambert_flux(phase) * sin_half / flux


def _fluxes(phase: Floats, specular_fraction: Floats | float) -> tuple[Floats | float, Floats]:
    """Of the mirror-like and of the matt part of a surface, in units of albedo × (radius/range)² × sunlight."""
    glint = specular_fraction / 4
    matt = (1 - specular_fraction) * 2 * _lambert_flux(phase) / (3 * np.pi)
    return glint, matt


def _mixed(phase: Floats, specular_fraction: Floats) -> Floats:
    glint, matt = _fluxes(phase, specular_fraction)
    return (glint * _specular(phase) + matt * _lambert(phase)) / (glint + matt)


_PURE_OFFSETS = {
    "diffuse": _diffuse,
    "specular": _specular,
    "uniform": _uniform,
    "lambert": _lambert,
    "lommel-seeliger": _lommel_seeliger,
}


@dataclass(frozen=True)
class Model:
    """How the window describes and draws one model."""

    meaning: str
    shade: Callable[[Floats, Floats], Floats]
    """Brightness of a lit point, from the cosines of incidence and emission."""
    glints: bool = False


def _evenly(incidence: Floats, emission: Floats) -> Floats:
    return np.ones_like(incidence)


MODEL_TABLE = {
    "diffuse": Model("Schmid's rule: the crescent's middle", _evenly),
    "specular": Model("the Sun's image in a mirror ball", lambda incidence, _: np.full_like(incidence, 0.22), True),
    "uniform": Model("centroid of an evenly lit crescent", _evenly),
    "lambert": Model("centre of light of a matt sphere", lambda incidence, _: incidence),
    "lommel-seeliger": Model(
        "centroid of a dusty body", lambda incidence, emission: incidence / (incidence + emission + 1e-9)
    ),
    "mixed": Model("part mirror and part matt, by flux", lambda incidence, _: incidence / 2, True),
}
MODELS = tuple(MODEL_TABLE)
OUTLINE_MODELS = ("diffuse", "uniform")
WHICH_MODEL = (
    "diffuse and uniform describe the outline of the lit shape. A camera that does not resolve the sphere measures its "
    "centre of brightness, for which lambert, lommel-seeliger, specular or mixed fits."
)


def offset_radii(model: str, phase: Floats, specular_fraction: Floats) -> Floats:
    """How far sunward of the centre the light lies, at a phase angle in radians."""
    phase = np.clip(phase, 1e-100, np.pi - 1e-9)  # staying just inside 0 and π turns each 0/0 into its limit
    return _mixed(phase, specular_fraction) if model == "mixed" else _PURE_OFFSETS[model](phase)


def half_spread_radii(phase: Floats) -> Floats:
    """Half the distance between the greatest and the least offset of the pure models.

    It is interpolated in a table with equal steps, as five models for each of a million rows would be slow.
    """
    table = _half_spreads()
    steps = phase * (_SPREAD_STEPS / np.pi)
    below = np.fmin(steps, _SPREAD_STEPS - 1).astype(np.intp)  # fmin also gives NaN a place
    lower = table[below]
    return lower + (steps - below) * (table[below + 1] - lower)


@cache
def _half_spreads() -> Floats:
    phase = np.linspace(0, np.pi, _SPREAD_STEPS + 1)
    offsets = [offset_radii(model, phase, np.empty(0)) for model in _PURE_OFFSETS]
    return np.ptp(offsets, axis=0) / 2


def magnitude(albedo: float, specular_fraction: float, radius_m: float, range_km: Floats, phase: Floats) -> Floats:
    """A sphere's brightness outside the air."""
    glint, matt = _fluxes(np.minimum(phase, np.pi - 1e-9), specular_fraction)
    return _SUN_MAGNITUDE - 2.5 * np.log10(albedo * (radius_m / (range_km * 1000)) ** 2 * (glint + matt))


def disc_brightness(model: str, phase: float, sunward: Floats, across: Floats) -> Floats:
    """A picture of the disc, from 0 (night) to 1, at points given in radii from its centre.

    The terminator is softened and the glint widened, so that both show at the size of a thumbnail.
    """
    cos_emission = np.sqrt(np.clip(1 - sunward**2 - across**2, 0, 1))
    cos_incidence = np.clip(sunward * np.sin(phase) + cos_emission * np.cos(phase), 0, 1)
    daylight = np.minimum(cos_incidence * 40, 1)
    brightness = MODEL_TABLE[model].shade(cos_incidence, cos_emission) * daylight
    if MODEL_TABLE[model].glints:
        from_glint_squared = (sunward - np.sin(phase / 2)) ** 2 + across**2
        brightness = brightness + 1.5 * np.exp(-from_glint_squared / 0.012)
    return np.clip(brightness, 0, 1)
