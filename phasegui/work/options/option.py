"""What an option is, and what the type of its value must be able to do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from phasegui.core.errors import InputError

T = TypeVar("T")


class ValueType(ABC, Generic[T]):
    """Turns what a user types, or what a script passes, into a checked value."""

    @abstractmethod
    def read(self, given: object, name: str = "it") -> T:
        """Takes text or a Python value, and raises InputError if it cannot be used. Messages call it `name`."""

    def as_text(self, value: T) -> str:
        """Text that `read` turns into the same value, for a command line."""
        return str(value)

    def several(self, given: object) -> list[object]:
        """The separate values in what is given for an option that repeats: one alone, or a list of them."""
        if isinstance(given, str | bytes) or not isinstance(given, Iterable):
            return [given]
        try:
            return list(given)
        except TypeError:  # a single Quantity, for one, only seems to be iterable
            return [given]


@dataclass(frozen=True)
class Option(Generic[T]):
    """One option. `radius_m` is the keyword of that name in Python, and `--radius-m` on the command line."""

    name: str
    value_type: ValueType[T]
    help: str
    placeholder: str = ""
    """What stands for the value in the command's help, such as "KM"."""
    repeats: bool = False
    """It may be given several times, and a script may pass a list."""
    takes_many: bool = False
    """Several values may also follow one flag."""
    older_name: str = ""
    """A released name that it also answers to."""

    def read(self, given: object) -> T:
        """One value. An InputError that it raises is about this option."""
        try:
            return self.value_type.read(given, self.name)
        except InputError as error:
            raise InputError(error.finding.of_option(self.name)) from None

    def read_all(self, given: object) -> list[T]:
        """All the values in what is given. Unless the option repeats, that is one."""
        return [self.read(each) for each in (self.value_type.several(given) if self.repeats else [given])]


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")
