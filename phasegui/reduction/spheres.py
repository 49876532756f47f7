"""Each row's sphere: its radius and its model. An option wins over the file, and the file over the catalogue."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from phasegui.core import measurement
from phasegui.core.findings import rows as found
from phasegui.core.findings.finding import Finding
from phasegui.core.reflectance import MODELS, WHICH_MODEL
from phasegui.core.satellites import Satellite, suggestion
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.settings import Settings
from phasegui.reduction.targets import RowTargets, Target, read_targets
from phasegui.text.words import ALREADY_CORRECTED, model_named

RADIUS_RELATIVE_SIGMA = 0.02
"""The uncertainty of a radius, unless the user gives one. Balloons were out of round by about that much."""
DEFAULT_MODEL = "diffuse"
ROW_MODELS = (*MODELS, ALREADY_CORRECTED)
_UNSET = -1
_MIXED = ROW_MODELS.index("mixed")
_CENTRED = ROW_MODELS.index(ALREADY_CORRECTED)
_CAVEATS_TOLD_SINGLY = 2
_NAMES_SHOWN = 12
_NAME_CHARACTERS = 60


@dataclass(frozen=True)
class RowSpheres:
    """The object and the sphere of each row of a chunk."""

    targets: list[Target]
    target: Ints
    """Indexes `targets`."""
    radius_m: Floats
    radius_sigma_m: Floats
    """NaN unless the user or the file gives it."""
    model: Ints
    """Indexes ROW_MODELS."""
    specular_fraction: Floats

    @property
    def radius_relative_sigma(self) -> Floats:
        return np.where(self.radius_sigma_m >= 0, self.radius_sigma_m / self.radius_m, RADIUS_RELATIVE_SIGMA)

    @property
    def centred(self) -> Mask:
        """The rows whose direction is that of the centre already."""
        return self.model == _CENTRED

    @property
    def for_rays(self) -> measurement.Spheres:
        """A sphere that is not fully known, or whose direction is corrected already, moves no ray."""
        lacks_fraction = (self.model == _MIXED) & np.isnan(self.specular_fraction)
        is_known = (self.radius_m > 0) & ~self.centred & ~lacks_fraction
        return measurement.Spheres(
            np.where(is_known, self.radius_m, 0), np.where(is_known, self.model, 0), self.specular_fraction
        )

    def from_catalogue(self, attribute: str) -> Floats:
        """A number of each row's `Satellite`, or NaN."""
        return _from_catalogue(self.targets, self.target, attribute)

    def catalogue_entries(self) -> Iterator[tuple[Satellite, Mask]]:
        """Each satellite of the catalogue that rows are of, with those rows."""
        return _catalogue_entries(self.targets, self.target)


def read_spheres(fields: Fields, settings: Settings, day: Ints, timed: Mask) -> RowSpheres:
    """`day` is each row's MJD, which counts for the rows that are `timed`."""
    objects = read_targets(fields, settings.satellite)
    radius_m = _read_radius(fields, settings, objects)
    given_fraction = settings.specular_fraction
    fraction = fields.fraction("specular_fraction") if given_fraction is None else fields.filled(given_fraction)
    model = _read_model(fields, settings, objects)
    model[(model == _UNSET) & ~np.isnan(fraction)] = _MIXED

    fields.notes.option_use |= dict.fromkeys(("model", "specular_fraction"), not np.isnan(radius_m).all())
    _check_identities(fields.notes, objects, day, timed)
    _fill_in_models(fields.notes, settings, objects, radius_m, model)
    listed_fraction = _from_catalogue(objects.targets, objects.of_row, "specular_fraction")
    fraction = np.where(np.isnan(fraction), listed_fraction, fraction)

    lacks_fraction = (model == _MIXED) & np.isnan(fraction) & ~fields.is_bad("specular_fraction")
    fields.notes.want(lacks_fraction, "specular_fraction", found.NO_SPECULAR_FRACTION)
    lacks_radius = np.isnan(radius_m) & (model != _CENTRED) & ~fields.is_bad("radius", "diameter")
    if lacks_radius.any():
        unknown = [objects.targets[number] for number in np.unique(objects.of_row[lacks_radius])]
        fields.notes.want(lacks_radius, "radius", _no_radius(unknown))

    given_sigma_m = settings.radius_sigma_m
    sigma_m = fields.optional_length("radius_sigma", "m") if given_sigma_m is None else fields.filled(given_sigma_m)
    return RowSpheres(
        targets=objects.targets,
        target=objects.of_row,
        radius_m=radius_m,
        radius_sigma_m=sigma_m,
        model=model,
        specular_fraction=np.where(model == _MIXED, fraction, np.nan),
    )


def briefly(caveats: Mapping[str, Sequence[Finding]]) -> list[Finding]:
    """The caveats of one or two satellites, by their names, or else one finding for them all."""
    names = [name for name, own in caveats.items() if own]
    if len(names) <= _CAVEATS_TOLD_SINGLY:
        return [caveat for name in names for caveat in caveats[name]]
    shown = names if len(names) <= _NAMES_SHOWN else [*names[:_NAMES_SHOWN], "…"]
    return [found.SPHERES_ASSUMED(names=", ".join(shown))]


def _from_catalogue(targets: list[Target], of_row: Ints, attribute: str) -> Floats:
    return np.array([getattr(target.entry, attribute, None) for target in targets], dtype=float)[of_row]


def _catalogue_entries(targets: list[Target], of_row: Ints) -> Iterator[tuple[Satellite, Mask]]:
    for entry in dict.fromkeys(target.entry for target in targets):
        if entry:
            yield entry, np.array([target.entry is entry for target in targets])[of_row]


def _read_radius(fields: Fields, settings: Settings, objects: RowTargets) -> Floats:
    if settings.radius_m is not None:
        return fields.filled(settings.radius_m)
    fields.remark("radius")
    fields.remark("diameter")
    own = fields.length("radius", "m")
    own = np.where(np.isnan(own), fields.length("diameter", "m") / 2, own)
    listed = _from_catalogue(objects.targets, objects.of_row, "radius_m")
    own[objects.overruled & ~np.isnan(listed)] = np.nan  # it is the radius of the object that the user overruled
    if settings.satellite and (np.abs(own - listed) > 1e-9).any():
        fields.notes.tell(found.OWN_RADIUS_USED)
    return np.where(np.isnan(own) & ~fields.is_bad("radius", "diameter"), listed, own)


def _read_model(fields: Fields, settings: Settings, objects: RowTargets) -> Ints:
    """The models that the user or the file gives. The other rows are left unset."""
    stated = fields.words("model", model_named)
    if not settings.model:
        fields.reject_words(stated.get(None), "model", ", ".join(MODELS))
    if fields.layout.is_output and "" in stated and not (settings.satellite or settings.model or settings.radius_m):
        # The row's own radius or model was unreadable, and the catalogue's must not take its place in silence.
        is_listed = ~np.isnan(_from_catalogue(objects.targets, objects.of_row, "radius_m"))
        fields.notes.fail(stated[""] & is_listed & ~fields.notes.failed, "model", found.SPHERE_WAS_UNUSABLE)

    model = np.full(fields.count, _UNSET)
    for word, rows in stated.items():
        if word:
            still_holds = rows if word == ALREADY_CORRECTED else rows & ~objects.overruled
            model[still_holds] = ROW_MODELS.index(word)
    has_fraction = settings.specular_fraction is not None
    if chosen := settings.model or ("mixed" if has_fraction else None):
        model[model != _CENTRED] = ROW_MODELS.index(chosen)
        if has_fraction and chosen != "mixed":
            fields.notes.tell(found.SPECULAR_FRACTION_UNUSED(model=chosen))
    return model


def _check_identities(notes: Notes, objects: RowTargets, day: Ints, timed: Mask) -> None:
    notes.checked(timed, found.OUTSIDE_LIFE, found.TWO_SATELLITES)
    for entry, rows in _catalogue_entries(objects.targets, objects.of_row):
        is_torn = np.array([each.is_torn for each in objects.targets])[objects.of_row]
        notes.warn(rows & is_torn, found.TWO_SATELLITES(name=entry.name))
        notes.warn(rows & timed & entry.outside_life(day), entry.life_warning)


def _fill_in_models(notes: Notes, settings: Settings, objects: RowTargets, radius_m: Floats, model: Ints) -> None:
    """Gives the unset rows the catalogue's model, or else the default, and says what that assumes."""
    caveats = {}
    for entry, rows in _catalogue_entries(objects.targets, objects.of_row):
        unset = rows & (model == _UNSET)
        model[unset] = ROW_MODELS.index(entry.model)
        radius_used = settings.radius_m is None and bool((radius_m[rows] == entry.radius_m).any())
        caveats[entry.name] = entry.caveats(model_used=bool(unset.any()), radius_used=radius_used)
    for caveat in briefly(caveats):
        notes.tell(caveat)
    unset = model == _UNSET
    if (unset & ~np.isnan(radius_m) & ~notes.failed).any():
        notes.tell(found.DEFAULT_MODEL_USED(model=DEFAULT_MODEL, advice=WHICH_MODEL))
    model[unset] = ROW_MODELS.index(DEFAULT_MODEL)


def _no_radius(unknown: list[Target]) -> Finding:
    names = [each.label for each in unknown if each.label]
    if len(names) == 1:
        return found.UNKNOWN_SATELLITE(name=names[0][:_NAME_CHARACTERS], suggestion=suggestion(names[0]))
    return found.UNKNOWN_SATELLITES() if names else found.NO_RADIUS()
