"""The refusal of a table that can be read as soon as the user has said how."""

from phasegui.core.errors import InputError


class Question(InputError):
    """The file leaves something open that only the user can settle. The finding's remedies are the answers."""
