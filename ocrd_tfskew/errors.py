"""The error for input that cannot be used."""

from os import PathLike


class InputError(ValueError):
    """A file or folder cannot be used. The message is one line: its name and the cause."""

    def __init__(self, name: str | PathLike[str], cause: object) -> None:
        super().__init__(str(name), " ".join(str(cause).split()))

    def __str__(self) -> str:
        return ": ".join(self.args)
