"""The header's constants."""

from enum import IntEnum, IntFlag


class _OpenEnum(IntEnum):
    """For values to which a newer library may add."""

    @classmethod
    def _missing_(cls, value: object) -> "_OpenEnum | None":
        if not isinstance(value, int):
            return None
        member = int.__new__(cls, value)
        member._name_, member._value_ = f"UNKNOWN_{value}", value
        return member


class Status(_OpenEnum):
    OK = 0
    IN_PROGRESS = 1
    NO_PLAN = 2
    CANCELLED = 3
    INVALID_ARGUMENT = 4
    INVALID_START = 5
    INVALID_TARGET = 6
    UNKNOWN_OBSTACLE = 7
    OUT_OF_ORDER = 8
    BUFFER_TOO_SMALL = 9
    BAD_DATA = 10
    OUT_OF_MEMORY = 11
    INTERNAL_ERROR = 12


class Drive(IntEnum):
    """Indices into the per-drive values."""

    BRIDGE = 0
    TROLLEY = 1
    HOIST = 2
    SLEW = 0
    LUFF = 1


class CraneType(IntEnum):
    GANTRY = 0
    TOWER = 1
    BOOM = 2


class Member(IntEnum):
    """What carries a part."""

    BASE = 0
    BRIDGE = 1
    TROLLEY = 2
    SLEW = 3
    BOOM = 4


class Method(IntEnum):
    REFINED = 0
    TREE = 1


class UpAxis(IntEnum):
    Z = 0
    Y = 1


class Handedness(IntEnum):
    RIGHT_HANDED = 0
    LEFT_HANDED = 1


class Shape(IntEnum):
    BOX = 1
    CYLINDER = 2
    SPHERE = 3
    CAPSULE = 4
    PLANE = 5
    HULL = 6
    MESH = 7
    HEIGHT_FIELD = 8
    VOXELS = 9


class RequestFlags(IntFlag):
    NONE = 0
    FIRST_PLAN = 1
    TAKEOVER = 2
    STOP = 4
    FRESH = 8
    ESCAPE = 16
    SURVIVE_EDITS = 32
    KEEP_RULES = 64


class ResultFlags(IntFlag):
    NONE = 0
    CONVERGED = 1
    CONTINUOUS_FORCES = 2


class Exemptions(IntFlag):
    NONE = 0
    NEAR_START = 1
    NEAR_TARGET = 2
    NEAR_LANDING = 4
    RECOVERY = 8
    ABOVE_RAIL = 16
    NO_STOP = 32
    ESCAPE = 64


class Cause(_OpenEnum):
    NONE = 0
    CUT_OFF = 1
    TOO_NARROW = 2
    ROPE = 3
    CANNOT_AVOID = 4
    CANNOT_STOP = 5
    BUDGET = 6
    EDIT = 7
    CALL = 8
    TARGET = 9
    START = 10
    END_STOP = 11
    OBSTACLE = 12
    PART = 13


class Verdict(_OpenEnum):
    UNCHECKED = 0
    CLEAR = 1
    PAYLOAD_HIT = 2
    ROPE_HIT = 3
    LIMIT = 4
    PART_HIT = 5


class DriverState(_OpenEnum):
    RESTING = 0
    MOVING = 1
    ARRIVED = 2
    STOPPING = 3
    BLOCKED = 4


class OutputFlags(IntFlag):
    NONE = 0
    PLANNED = 1
    OFF_PLAN = 2
    PAUSED = 4


class Capacity(IntEnum):
    PIECE_COEFFICIENTS = 8
    MAX_OBSTACLES = 1048576
    MAX_HULL_VERTICES = 65536
    MAX_MESH_VERTICES = 50331648
    MAX_TRIANGLES = 16777216
    MAX_HEIGHTS = 8388608
    MAX_VOXELS = 134217728
    MAX_VIA_POINTS = 64
    MAX_PARTS = 30
    MAX_PART_NAME = 100
    MAX_CHART_ROWS = 256
