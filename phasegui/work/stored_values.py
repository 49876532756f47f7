"""The kinds of value that we store as JSON. Each checks what it reads, and raises Damaged with the value's place."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any


class Damaged(ValueError):
    """A stored value is not what the schema says."""


@dataclass(frozen=True)
class Kind:
    read: Callable[[Any], Any]
    write: Callable[[Any], Any] = lambda value: value


def checked(fits: Callable[[Any], bool], wanted: str, convert: Callable[[Any], Any] = lambda value: value) -> Kind:
    def read(value: Any) -> Any:
        if not fits(value):
            raise Damaged(f"{value!r:.30} is not {wanted}")
        return convert(value)

    return Kind(read)


TEXT = checked(lambda value: type(value) is str, "text", lambda text: text.encode(errors="replace").decode())
FLAG = checked(lambda value: type(value) is bool, "true or false")
_LIST = checked(lambda value: type(value) is list, "a list")
_OBJECT = checked(lambda value: type(value) is dict, "an object")


def number(least: float, greatest: float) -> Kind:
    wanted = f"a number from {least:g} to {greatest:g}"
    return checked(lambda value: type(value) in (int, float) and least <= value <= greatest, wanted, float)


def whole(least: int, greatest: int) -> Kind:
    return checked(lambda value: type(value) is int and least <= value <= greatest, f"a count up to {greatest}")


def one_of(words: Collection[str]) -> Kind:
    return checked(lambda value: type(value) is str and value in words, "a word that we know")


def optional(kind: Kind) -> Kind:
    return Kind(
        lambda value: None if value is None else kind.read(value),
        lambda value: None if value is None else kind.write(value),
    )


def many(kind: Kind) -> Kind:
    return Kind(lambda items: tuple(map(kind.read, _LIST.read(items))), lambda items: list(map(kind.write, items)))


def _read_at(name: str, kind: Kind, value: Any) -> Any:
    try:
        return kind.read(value)
    except Damaged as error:
        raise Damaged(f"{name:.30}: {error}") from None


def by_name(names: Kind, kind: Kind) -> Kind:
    return Kind(
        lambda items: {names.read(name): _read_at(name, kind, value) for name, value in _OBJECT.read(items).items()},
        lambda items: {name: kind.write(value) for name, value in items.items()},
    )


def record(make: Callable[..., Any], later: Collection[str] = (), /, **fields: Kind | tuple[str, Kind]) -> Kind:
    """An object with these stored names. A pair gives the attribute too, where that is called otherwise.

    The names in `later` are absent from some released files, and then take the default of `make`.
    """
    pairs = {name: each if isinstance(each, tuple) else (name, each) for name, each in fields.items()}

    def read(stored: Any) -> Any:
        if unknown := _OBJECT.read(stored).keys() - pairs.keys():
            raise Damaged(f"{min(unknown)!r:.30} is no name that we store")
        if missing := pairs.keys() - stored.keys() - set(later):
            raise Damaged(f"{min(missing)} is missing")
        return make(**{pairs[name][0]: _read_at(name, pairs[name][1], value) for name, value in stored.items()})

    return Kind(read, lambda value: {name: kind.write(getattr(value, at)) for name, (at, kind) in pairs.items()})
