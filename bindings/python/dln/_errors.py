"""The package's exceptions."""

from ._enums import Status


class Error(Exception):
    """A call failed. Every object stays usable, and a stepper stands at its last accepted step."""

    def __init__(self, message: str, status: Status) -> None:
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])


class ArgumentError(Error, ValueError):
    """An argument has the wrong shape, or a value out of range."""

    def __init__(self, message: str, status: Status = Status.ERROR_ARGUMENT) -> None:
        super().__init__(message, status)


class Retry(Exception):
    """Raise it in a callback to have the step tried again with a smaller size."""
