"""Certified, sway-free moves for a gantry crane. Names follow crane_planner.h."""

from ._library import library_version
from ._version import __version__
from .constants import (Capacity, Cause, Drive, Exemptions, Handedness, Method, RequestFlags,
                        ResultFlags, Shape, Status, UpAxis, Verdict)
from .errors import CancelledError, CraneError, InvalidInputError, NoPlanError
from .obstacle import Obstacle
from .planner import Planner, Progress
from .structs import (Check, Config, DriveCommand, Measurement, Piece, Request, Result, Sample,
                      State)
from .trajectory import Trajectory

__all__ = [
    "CancelledError", "Capacity", "Cause", "Check", "Config", "CraneError", "Drive", "DriveCommand",
    "Exemptions", "Handedness", "InvalidInputError", "Measurement", "Method", "NoPlanError",
    "Obstacle", "Piece", "Planner", "Progress", "Request", "RequestFlags", "Result", "ResultFlags",
    "Sample", "Shape", "State", "Status", "Trajectory", "UpAxis", "Verdict", "__version__",
    "library_version",
]
