"""crane_config and crane_part, with sequences in place of their pointers and counts."""

from collections.abc import Sequence
from ctypes import POINTER, c_char_p, c_double, c_uint32, c_uint64, sizeof
from dataclasses import dataclass
from math import inf
from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ._marshal import Items, layout, rows_of
from .constants import CraneType, Handedness, Member, Method, UpAxis
from .obstacle import Obstacle
from .structs import ZERO, Double, Pair, Triple, UInt32, UInt64

_SHAPE_POINTER = POINTER(layout(Obstacle))


@dataclass(frozen=True)
class Part:
    """A convex piece of the crane's own steel, in metres along its member's axes, with z up."""

    on: Annotated[Member, c_uint32]
    name: Annotated[str | None, c_char_p]
    shape: Annotated[Obstacle, _SHAPE_POINTER]


_PARTS_POINTER = POINTER(layout(Part))
_ROWS_POINTER = POINTER(c_double * 2)


@dataclass(frozen=True, kw_only=True)
class Config:
    """The crane, in SI units and its own frame, and the level's frame.

    Set the fields that its `type` has. `load_chart` has a row (radius, kg) for each radius.
    """

    method: Annotated[Method, c_uint32] = Method.REFINED
    rail_height: Double = 0
    gravity: Double = 9.81
    max_sway: Double
    payload_mass: Double
    payload_size: Triple = ZERO
    payload_radius: Double = 0
    bridge_mass: Double = 0
    bridge_range: Pair = (0, 0)
    bridge_max_speed: Double = 0
    bridge_max_acceleration: Double = inf
    bridge_max_force: Double = inf
    trolley_mass: Double = 0
    trolley_range: Pair = (0, 0)
    trolley_max_speed: Double = 0
    trolley_max_acceleration: Double = inf
    trolley_max_force: Double = inf
    hoist_mass: Double
    hoist_range: Pair
    hoist_max_speed: Double
    hoist_max_acceleration: Double = inf
    hoist_max_force: Double = inf
    hoist_min_force: Double = 0
    clearance: Double = 0
    position_tolerance: Double = 0
    snap_weight: Double = 0.1
    seed: UInt64 = 1
    max_tree_bytes: UInt64 = 16 << 20
    threads: UInt32 = 1
    reserved: ClassVar[UInt32] = 0
    up_axis: Annotated[UpAxis, c_uint32] = UpAxis.Z
    handedness: Annotated[Handedness, c_uint32] = Handedness.RIGHT_HANDED
    units_per_meter: Double = 1
    crane_origin: Triple = ZERO
    bridge_direction: Triple = (1, 0, 0)
    payload_damping: Double = 0
    wind_force: Triple = ZERO
    reserve: Double = 0
    quickest: Annotated[bool, c_uint64] = False
    type: Annotated[CraneType, c_uint32] = CraneType.GANTRY
    part_count: ClassVar[UInt32] = 0
    part_stride: ClassVar[UInt32] = 0
    load_chart_rows: ClassVar[UInt32] = 0
    parts: Annotated[Sequence[Part], _PARTS_POINTER] = Items()
    load_chart: Annotated[ArrayLike, _ROWS_POINTER] = Items()
    payload_yaw: Double = 0
    slew_range: Pair = (0, 0)
    slew_max_speed: Double = 0
    slew_max_acceleration: Double = 0
    slew_inertia: Double = 0
    slew_max_torque: Double = 0
    boom_length: Double = 0
    boom_foot: Pair = (0, 0)
    luff_range: Pair = (0, 0)
    luff_max_speed: Double = 0
    luff_max_acceleration: Double = 0

    def __post_init__(self) -> None:
        # Tuples, so that a config can be compared and hashed. The counts are no fields, so that it
        # can be made again from dataclasses.asdict.
        parts = Items(self.parts)
        rows = Items(map(tuple, rows_of(self.load_chart, 2, np.float64, "load_chart").tolist()))
        vars(self).update(parts=parts, part_count=len(parts),
                          part_stride=sizeof(layout(Part)) if parts else 0,
                          load_chart=rows, load_chart_rows=len(rows))
