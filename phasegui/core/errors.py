"""The error for anything that a user can cause."""


class InputError(ValueError):
    """The input cannot be used. The message gives the place, the cause and the remedy."""
