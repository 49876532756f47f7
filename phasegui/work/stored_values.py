"""Codecs for the values that we store as JSON. Each checks what it reads, and raises Damaged with the value's place.

Small codecs are combined into larger ones, as in `many(optional(TEXT))`, and `record` makes one for a dataclass.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from phasegui.core.findings.finding import Finding, Kind
from phasegui.core.findings.stored import as_json, from_json
from phasegui.core.vectors import Floats

Json: TypeAlias = Any
"""Whatever `json.loads` gives. Nothing may be assumed of it until a codec has read it."""


class Damaged(ValueError):
    """A stored value is not what the schema says."""


def _unchanged(value: Json) -> Json:
    return value


@dataclass(frozen=True)
class Codec:
    """The way from JSON to one sort of value, and back."""

    read: Callable[[Json], Any]
    write: Callable[[Any], Json] = _unchanged
    attribute: str = ""
    """In a record: the attribute that holds the value, where that is not the stored name."""
    may_be_absent: bool = False
    """In a record: some released files lack it, and then the attribute keeps its default."""


def added(codec: Codec) -> Codec:
    """For a name that came after the first release."""
    return replace(codec, may_be_absent=True)


def held_in(attribute: str, codec: Codec) -> Codec:
    """For an attribute that is not called as the stored name is."""
    return replace(codec, attribute=attribute)


# Single values


def checked(fits: Callable[[Json], bool], wanted: str, convert: Callable[[Json], object] = _unchanged) -> Codec:
    """For a value that must pass a test. `wanted` says what would, as in "a list"."""

    def read(value: Json) -> object:
        if not fits(value):
            raise Damaged(f"{value!r:.30} is not {wanted}")
        return convert(value)

    return Codec(read)


def _without_lone_surrogates(text: str) -> str:
    """JSON can spell them, but UTF-8 cannot."""
    return text.encode(errors="replace").decode()


TEXT = checked(lambda value: type(value) is str, "text", _without_lone_surrogates)
FLAG = checked(lambda value: type(value) is bool, "true or false")
PATH = Codec(lambda value: Path(TEXT.read(value).replace("\0", "")), str)
_LIST = checked(lambda value: type(value) is list, "a list")
_OBJECT = checked(lambda value: type(value) is dict, "an object")


def number(least: float, greatest: float) -> Codec:
    wanted = f"a number from {least:g} to {greatest:g}"
    return checked(lambda value: type(value) in (int, float) and least <= value <= greatest, wanted, float)


def whole(least: int, greatest: int) -> Codec:
    wanted = f"a whole number from {least} to {greatest}"
    return checked(lambda value: type(value) is int and least <= value <= greatest, wanted)


def one_of(words: Collection[str]) -> Codec:
    return checked(lambda value: type(value) is str and value in words, "a word that we know")


def array(dimensions: int, greatest: float = 1e15) -> Codec:
    """For a numpy array of numbers whose size is at most `greatest`, stored as nested lists."""

    def read(stored: Json) -> Floats:
        try:
            values = np.array(_LIST.read(stored), dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise Damaged("it is not a table of numbers") from None
        if values.ndim != dimensions or not (np.abs(values) <= greatest).all():
            raise Damaged("it is not a table of numbers")
        return values

    return Codec(read, np.ndarray.tolist)


def finding(earlier: Kind) -> Codec:
    """For a finding. Versions 1 and 2 stored a sentence instead, which becomes a finding of the kind `earlier`."""

    def read(stored: Json) -> Finding:
        try:
            return from_json(TEXT.read(stored) if isinstance(stored, str) else stored, earlier)
        except (ValueError, OverflowError) as error:
            raise Damaged(str(error)) from None

    return Codec(read, as_json)


# Values that hold others


def optional(codec: Codec) -> Codec:
    return Codec(
        lambda value: None if value is None else codec.read(value),
        lambda value: None if value is None else codec.write(value),
    )


def many(codec: Codec) -> Codec:
    """For a tuple, stored as a list."""
    return Codec(lambda items: tuple(map(codec.read, _LIST.read(items))), lambda items: list(map(codec.write, items)))


def by_name(names: Codec, codec: Codec) -> Codec:
    """For a dict whose keys are text."""

    def read(stored: Json) -> dict[str, object]:
        return {names.read(name): _read_at(name, codec, value) for name, value in _OBJECT.read(stored).items()}

    return Codec(read, lambda items: {name: codec.write(value) for name, value in items.items()})


def record(make: Callable[..., object], /, **fields: Codec) -> Codec:
    """For an object with these stored names. `make` gets the attributes as keywords, and may raise Damaged."""
    attributes = {name: codec.attribute or name for name, codec in fields.items()}
    required = {name for name, codec in fields.items() if not codec.may_be_absent}

    def read(stored: Json) -> object:
        names = _OBJECT.read(stored).keys()
        if unknown := names - fields.keys():
            raise Damaged(f"{min(unknown)!r:.30} is no name that we store")
        if missing := required - names:
            raise Damaged(f"{min(missing)} is missing")
        return make(**{attributes[name]: _read_at(name, fields[name], value) for name, value in stored.items()})

    def write(value: object) -> Json:
        return {name: codec.write(getattr(value, attributes[name])) for name, codec in fields.items()}

    return Codec(read, write)


def _read_at(name: str, codec: Codec, value: Json) -> object:
    try:
        return codec.read(value)
    except Damaged as error:
        raise Damaged(f"{name:.30}: {error}") from None
