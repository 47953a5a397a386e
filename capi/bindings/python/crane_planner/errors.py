"""What a failed call raises. str() of each is the library's message."""

from .constants import Status
from .structs import Result


class CraneError(Exception):
    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.result: Result | None = None
        """The cause and the statistics of a search that found no plan or was cancelled."""

    def __str__(self) -> str:
        return str(self.args[1])


class InvalidInputError(CraneError, ValueError):
    """An argument, a start, a target, an obstacle's id or a saved tree was refused."""


class NoPlanError(CraneError):
    """The request was valid, but nothing was found. `result.cause` says why."""


class CancelledError(CraneError):
    """By Planner.cancel, or by a change to the world. `result.cause` says which."""


def error_of(status: Status, message: str) -> CraneError:
    kind = {
        Status.NO_PLAN: NoPlanError,
        Status.CANCELLED: CancelledError,
        Status.INVALID_ARGUMENT: InvalidInputError,
        Status.INVALID_START: InvalidInputError,
        Status.INVALID_TARGET: InvalidInputError,
        Status.UNKNOWN_OBSTACLE: InvalidInputError,
        Status.BAD_DATA: InvalidInputError,
    }.get(status, CraneError)
    return kind(status, message)
