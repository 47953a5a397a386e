"""The header's structs, field for field. crane_planner.h gives each one's meaning and unit."""

import ctypes
from collections.abc import Sequence
from ctypes import c_double, c_uint32, c_uint64, c_void_p
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._marshal import layout, rows_of
from .constants import (Cause, DriverState, Exemptions, OutputFlags, RequestFlags, ResultFlags,
                        Verdict)

Numbers: TypeAlias = Sequence[float] | NDArray[Any]

Double: TypeAlias = Annotated[float, c_double]
UInt32: TypeAlias = Annotated[int, c_uint32]
UInt64: TypeAlias = Annotated[int, c_uint64]
Pair: TypeAlias = Annotated[Numbers, c_double * 2]
Triple: TypeAlias = Annotated[Numbers, c_double * 3]
Array: TypeAlias = Annotated[ArrayLike | None, c_void_p]

ZERO = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class State:
    """The payload's motion in the level."""

    reserved: ClassVar[UInt32] = 0
    position: Triple = ZERO
    velocity: Triple = ZERO
    acceleration: Triple = ZERO
    jerk: Triple = ZERO


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """The crane as a host reads it, in SI units."""

    reserved: ClassVar[UInt32] = 0
    drive_position: Triple = ZERO
    drive_speed: Triple = ZERO
    alpha: Double = 0
    beta: Double = 0
    alpha_rate: Double = 0
    beta_rate: Double = 0
    vertical_acceleration: Double = 0
    vertical_jerk: Double = 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Rules:
    """How one move must go. A 0 asks for nothing. `via` has a row (x, y, z, radius) per ball."""

    via_count: UInt32 = field(default=0, init=False)
    lift: Double = 0
    set_down: Double = 0
    travel_height: Double = 0
    speed_scale: Double = 0
    via: Array = None

    def __post_init__(self) -> None:
        if self.via is not None:
            via = rows_of(self.via, 4, np.float64, "via")
            vars(self).update(via=via, via_count=len(via))


_STATE_POINTER = ctypes.POINTER(layout(State))
_RULES_POINTER = ctypes.POINTER(layout(Rules))


@dataclass(frozen=True, kw_only=True)
class Request:
    """A start or target may be a bare position, which means at rest there."""

    flags: Annotated[RequestFlags, c_uint32] = RequestFlags.NONE
    start: Annotated[State | Numbers | None, _STATE_POINTER] = None
    target: Annotated[State | Numbers | None, _STATE_POINTER] = None
    takeover_time: Double = 0
    time_limit: Double = 0
    iteration_limit: UInt64 = 0
    rules: Annotated[Rules | None, _RULES_POINTER] = None

    def __post_init__(self) -> None:
        for name in ("start", "target"):
            end = getattr(self, name)
            if end is not None and not isinstance(end, State):
                object.__setattr__(self, name, State(end))


@dataclass(frozen=True, kw_only=True)
class Result:
    flags: Annotated[ResultFlags, c_uint32]
    duration: Double
    cost: Double
    cost_lower_bound: Double
    limits_hold_from: Double
    planning_time: Double
    first_plan_time: Double
    iterations: UInt64
    tree_nodes: UInt64
    tree_bytes: UInt64
    exemptions: Annotated[Exemptions, c_uint32] = Exemptions.NONE
    cause: Annotated[Cause, c_uint32] = Cause.NONE
    least_gap: Double = 0
    nearest_obstacle: UInt64 = 0
    clearance_holds_from: Double = 0
    blocking_obstacle: UInt64 = 0
    shortfall: Double = 0
    snap_weight: Double = 0
    nearest_part: UInt32 = 0
    blocking_part: UInt32 = 0


@dataclass(frozen=True, kw_only=True)
class Sample:
    plan_number: UInt32
    position: Triple
    velocity: Triple
    acceleration: Triple
    jerk: Triple
    snap: Triple
    drive_position: Triple
    drive_speed: Triple
    drive_acceleration: Triple
    drive_force: Triple
    alpha: Double
    beta: Double
    alpha_rate: Double
    beta_rate: Double
    tension: Double
    pivot: Triple


@dataclass(frozen=True)
class Piece:
    """The payload's x, y and z, in rising powers of the seconds into the piece."""

    reserved: ClassVar[UInt32] = 0
    duration: Double
    coefficients: Annotated[Sequence[Numbers] | NDArray[Any], c_double * 8 * 3]


@dataclass(frozen=True, kw_only=True)
class DriveCommand:
    reserved: ClassVar[UInt32] = 0
    force: Triple
    speed: Triple


@dataclass(frozen=True, kw_only=True)
class Check:
    verdict: Annotated[Verdict, c_uint32]
    time: Double
    obstacle: UInt64
    exemptions: Annotated[Exemptions, c_uint32] = Exemptions.NONE
    nearest_part: UInt32 = 0
    least_gap: Double = 0
    nearest_obstacle: UInt64 = 0
    limits_hold_from: Double = 0
    clearance_holds_from: Double = 0
    part: UInt32 = 0
    reserved: ClassVar[UInt32] = 0


@dataclass(frozen=True)
class DriverConfig:
    """Where the payload hangs at rest to begin with, and how the driver works."""

    reserved: ClassVar[UInt32] = 0
    position: Triple
    time_limit: Double = field(default=0, kw_only=True)
    iteration_limit: UInt64 = field(default=0, kw_only=True)
    drive_lag: Double = field(default=0, kw_only=True)
    error_share: Double = field(default=0, kw_only=True)


@dataclass(frozen=True)
class Reading:
    """What the host has measured: the payload's position, and those of the drives if it can."""

    reserved: ClassVar[UInt32] = 0
    position: Triple
    drive_position: Triple = ZERO
    age: Double = 0


@dataclass(frozen=True, kw_only=True)
class Output:
    state: Annotated[DriverState, c_uint32]
    drive_position: Triple
    drive_speed: Triple
    drive_force: Triple
    pivot: Triple
    position: Triple
    velocity: Triple
    rope_rotation: Annotated[Numbers, c_double * 4]
    flags: Annotated[OutputFlags, c_uint32]
    orders_left: UInt32
    plan_number: UInt32
    cause: Annotated[Cause, c_uint32]
    blocking_obstacle: UInt64
    plan_time: Double
    error: Double
    wind_force: Triple
    rope_error: Double
    payload_rotation: Annotated[Numbers, c_double * 4]
    blocking_part: UInt32
    reserved: ClassVar[UInt32] = 0
