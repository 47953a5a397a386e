"""Certified, sway-free moves for gantry, tower and boom cranes. Names follow crane_planner.h."""

from ._library import library_version
from ._version import __version__
from .config import Config, Part
from .constants import (Capacity, Cause, CraneType, Drive, DriverState, Exemptions, Handedness,
                        Member, Method, OutputFlags, RequestFlags, ResultFlags, Shape, Status,
                        UpAxis, Verdict)
from .driver import Driver
from .errors import CancelledError, CraneError, InvalidInputError, NoPlanError
from .obstacle import Obstacle
from .planner import Planner, Progress
from .structs import (Check, DriveCommand, DriverConfig, Measurement, Output, Piece, Reading,
                      Request, Result, Rules, Sample, State)
from .trajectory import Trajectory

__all__ = [
    "CancelledError", "Capacity", "Cause", "Check", "Config", "CraneError", "CraneType", "Drive",
    "DriveCommand", "Driver", "DriverConfig", "DriverState", "Exemptions", "Handedness",
    "InvalidInputError", "Measurement", "Member", "Method", "NoPlanError", "Obstacle", "Output",
    "OutputFlags", "Part", "Piece", "Planner", "Progress", "Reading", "Request", "RequestFlags",
    "Result", "ResultFlags", "Rules", "Sample", "Shape", "State", "Status", "Trajectory", "UpAxis",
    "Verdict", "__version__", "library_version",
]
