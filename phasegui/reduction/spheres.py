"""Which object each row is of, with its radius and model."""

from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from phasegui.core.reflectance import MODELS, WHICH_MODEL
from phasegui.core.satellites import Satellite, find_satellite, object_key, suggestion
from phasegui.core.triangulation import terms
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import briefly
from phasegui.reduction.settings import Settings
from phasegui.text.words import ALREADY_CORRECTED, distinct, model_named

RADIUS_SHARE = 0.02
"""The relative uncertainty of a radius, unless the user gives one."""
DEFAULT_MODEL = "diffuse"
ROW_MODELS = (*MODELS, ALREADY_CORRECTED)
OBJECT_ROLES = ("satellite", "norad", "cospar")
_UNSET, _MIXED, _CENTRED = -1, ROW_MODELS.index("mixed"), ROW_MODELS.index(ALREADY_CORRECTED)


@dataclass(frozen=True)
class Target:
    label: str
    keys: frozenset[str]
    """Every name and number by which an element set may know it."""
    entry: Satellite | None
    is_torn: bool = False
    """Its identifiers are those of different satellites."""


@dataclass(frozen=True)
class Spheres:
    targets: list[Target]
    target: Ints
    radius_m: Floats
    radius_share: Floats
    model: Ints
    """Indexes ROW_MODELS."""
    specular_fraction: Floats

    @property
    def centred(self) -> Mask:
        return self.model == _CENTRED

    @property
    def for_rays(self) -> terms.Spheres:
        """One that has no radius, or is corrected already, moves no ray."""
        is_known = (self.radius_m > 0) & ~self.centred & ((self.model != _MIXED) | ~np.isnan(self.specular_fraction))
        return terms.Spheres(
            np.where(is_known, self.radius_m, 0), np.where(is_known, self.model, 0), self.specular_fraction
        )

    def from_catalogue(self, attribute: str) -> Floats:
        return _from_catalogue(self.targets, attribute)[self.target]


def _from_catalogue(targets: list[Target], attribute: str) -> Floats:
    return np.array([getattr(target.entry, attribute, None) for target in targets], dtype=float)


@lru_cache(maxsize=65536)
def _target(names: str) -> Target:
    """`names` holds a row's different identifiers, one a line."""
    labels = [name for name in names.split("\n") if name]
    entries = list(filter(None, map(find_satellite, labels)))
    entry = entries[-1] if entries else None
    aliases = [entry.name, entry.norad, entry.cospar] if entry else []
    return Target(
        labels[0] if labels else "", frozenset(map(object_key, labels + aliases)), entry, len(set(entries)) > 1
    )


def target_named(*identifiers: str) -> Target:
    return _target("\n".join(identifiers))


def _targets(fields: Fields, chosen: str | None) -> tuple[list[Target], Ints, Mask]:
    """The objects, each row's index among them, and the rows that name another than the chosen one."""
    columns = [text for role in OBJECT_ROLES if (text := fields.text(role)) is not None]
    names, index = [""], np.zeros(fields.count, dtype=np.int64)
    if columns:
        names, index = distinct(reduce(lambda a, b: a.fill_null("") + "\n" + b.fill_null(""), columns))
    targets = [_target(name) for name in names]
    if not chosen:
        return targets, index, np.zeros(fields.count, dtype=bool)
    target = _target(chosen)
    other = np.array([bool(each.label) and not each.keys & target.keys for each in targets])[index]
    if other.any():
        fields.notes.tell(f"Every row is taken to be of {chosen} as you asked, though the file names another object.")
    label = target.entry.name if target.entry else chosen
    return [Target(label, target.keys, target.entry)], np.zeros_like(index), other


def _radius(fields: Fields, settings: Settings, targets: list[Target], index: Ints, other: Mask) -> Floats:
    if settings.radius_m is not None:
        return fields.filled(settings.radius_m)
    for role in ("radius", "diameter"):
        fields.remark(role)
    own = fields.length("radius", "m")
    own = np.where(np.isnan(own), fields.length("diameter", "m") / 2, own)
    listed = _from_catalogue(targets, "radius_m")[index]
    own[other & ~np.isnan(listed)] = np.nan  # it is the radius of the object that the user overruled
    if settings.satellite and (np.abs(own - listed) > 1e-9).any():
        fields.notes.tell(
            "The file's own radius is used, not the catalogue's. Give a radius to overrule it (--radius-m)."
        )
    return np.where(np.isnan(own) & ~fields.is_bad("radius", "diameter"), listed, own)


def _model(fields: Fields, settings: Settings, other: Mask, listed: Mask, fraction: Floats) -> Ints:
    model = np.full(fields.count, _UNSET)
    stated = fields.words("model", model_named)
    if not settings.model:
        fields.reject_words(stated.get(None), "model", ", ".join(MODELS))
    if fields.layout.is_output and "" in stated and not (settings.satellite or settings.model or settings.radius_m):
        # Its own radius or model was unreadable, and the catalogue's must not take its place in silence.
        cause = "the row had no usable radius or model when this file was written: give them"
        fields.notes.fail(stated[""] & listed & ~fields.notes.failed, "model", cause)
    for word, rows in stated.items():
        if word:
            model[rows if word == ALREADY_CORRECTED else rows & ~other] = ROW_MODELS.index(word)
    chosen = settings.model or (None if settings.specular_fraction is None else "mixed")
    if chosen:
        model[model != _CENTRED] = ROW_MODELS.index(chosen)
    if chosen not in (None, "mixed") and settings.specular_fraction is not None:
        fields.notes.tell(f"The specular fraction is not used: it belongs to the mixed model, not to {chosen}.")
    model[(model == _UNSET) & ~np.isnan(fraction)] = _MIXED
    return model


def read_spheres(fields: Fields, settings: Settings, day: Ints, timed: Mask) -> Spheres:
    notes = fields.notes
    targets, index, other = _targets(fields, settings.satellite)
    radius = _radius(fields, settings, targets, index, other)
    given = settings.specular_fraction
    fraction = fields.fraction("specular_fraction") if given is None else fields.filled(given)
    model = _model(fields, settings, other, ~np.isnan(_from_catalogue(targets, "radius_m"))[index], fraction)

    caveats = {}
    kinds: dict[tuple[Satellite | None, bool], int] = {}
    kind = np.array([kinds.setdefault((each.entry, each.is_torn), len(kinds)) for each in targets])[index]
    for (entry, is_torn), number in kinds.items():
        if entry:
            rows = kind == number
            notes.warn(rows & is_torn, f"the row names two satellites, and {entry.name} is taken")
            notes.warn(rows & timed & entry.outside_life(day), entry.life_warning)
            if (unset := rows & (model == _UNSET)).any():
                model[unset] = ROW_MODELS.index(entry.model)
            listed_radius = settings.radius_m is None and (radius[rows] == entry.radius_m).any()
            if caveat := entry.caveat(model_used=bool(unset.any()), radius_used=bool(listed_radius)):
                caveats[entry.name] = caveat
    for text in briefly(caveats, "The models of {} are our assumptions, or their sizes are not confirmed."):
        notes.tell(text)
    if ((model == _UNSET) & ~np.isnan(radius) & ~notes.failed).any():
        notes.tell(
            f"No model is given, so Schmid's {DEFAULT_MODEL} is used (--model chooses another). "
            f"The models {WHICH_MODEL}"
        )
    model[model == _UNSET] = ROW_MODELS.index(DEFAULT_MODEL)

    fraction = np.where(np.isnan(fraction), _from_catalogue(targets, "specular_fraction")[index], fraction)
    notes.want(
        (model == _MIXED) & np.isnan(fraction) & ~fields.is_bad("specular_fraction"),
        "specular_fraction",
        "no specular fraction",
        "The mixed model needs the specular share of the reflectance, from 0 to 1 (--specular-fraction).",
    )
    lacking = np.isnan(radius) & (model != _CENTRED) & ~fields.is_bad("radius", "diameter")
    if lacking.any():
        unknown = [targets[number].label for number in np.unique(index[lacking]) if targets[number].label]
        notes.want(lacking, "radius", "no radius", _radius_remedy(unknown))
    sigma = settings.radius_sigma_m
    share = (fields.optional_length("radius_sigma", "m") if sigma is None else sigma) / radius
    return Spheres(
        targets,
        index,
        radius,
        np.where(share >= 0, share, RADIUS_SHARE),
        model,
        np.where(model == _MIXED, fraction, np.nan),
    )


def _radius_remedy(unknown: list[str]) -> str:
    remedy = "Give the radius (--radius-m), or name a satellite from the catalogue (--satellite)."
    if not unknown:
        return f"The size of the sphere is not known. {remedy}"
    if len(unknown) == 1:
        return f'"{unknown[0][:60]}" is not in the catalogue.{suggestion(unknown[0])} {remedy}'
    return f"Several objects in the file are not in the catalogue. {remedy}"
