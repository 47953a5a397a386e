"""Loads the shared library and calls it. ctypes releases the GIL for every call."""

import ctypes
import weakref
from ctypes import byref, c_char_p, c_double, c_int32, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any, TypeVar

from ._marshal import blank, from_c, layout
from ._version import LIBRARY_NAME, __version__
from .constants import Status
from .errors import error_of
from .structs import Piece

T = TypeVar("T")


class Error(ctypes.Structure):
    _fields_ = [("struct_size", c_uint32), ("status", c_int32), ("message", ctypes.c_char * 504)]


_P = c_void_p
_PIECE_BUFFER = (_P, c_uint32, c_uint32, _P)

# These return a status, and take a crane_error after the arguments listed.
_FALLIBLE = {
    "planner_create": (_P, _P),
    "planner_set_payload": (_P, c_double, _P, c_double),
    "planner_set_air": (_P, c_double, _P),
    "planner_add_obstacles": (_P, _P, c_uint32, c_uint32, _P),
    "planner_update_obstacle": (_P, c_uint64, _P),
    "planner_move_obstacle": (_P, c_uint64, _P, _P),
    "planner_remove_obstacle": (_P, c_uint64),
    "planner_measured_state": (_P, _P, _P),
    "planner_plan": (_P, _P, _P),
    "planner_replan": (_P, _P, _P),
    "planner_begin": (_P, _P),
    "planner_step": (_P, c_double, c_uint64, _P),
    "planner_finish": (_P, _P),
    "planner_sample": (_P, c_double, _P),
    "planner_trajectory": (_P, _P),
    "planner_best_so_far": (_P, _P),
    "planner_check": (_P, _P, c_double, _P),
    "planner_tree_edges": (_P, *_PIECE_BUFFER),
    "planner_save_tree": (_P, _P, c_uint64, _P),
    "planner_load_tree": (_P, _P, c_uint64),
    "trajectory_create": (_P, _P, c_uint32, c_uint32, _P),
    "trajectory_sample": (_P, c_double, _P),
    "trajectory_sample_many": (_P, _P, c_uint32, _P, c_uint32),
    "trajectory_mean_command": (_P, c_double, c_double, _P),
    "trajectory_pieces": (_P, *_PIECE_BUFFER),
    "driver_create": (_P, _P, _P),
    "driver_go_to": (_P, _P, _P),
    "driver_queue": (_P, _P, _P),
    "driver_change_load": (_P, c_double, _P, c_double, c_double),
    "driver_fly": (_P, _P),
    "driver_follow": (_P, _P, _P),
    "driver_jog": (_P, _P),
    "driver_stop": (_P,),
    "driver_pause": (_P,),
    "driver_resume": (_P,),
    "driver_set_override": (_P, c_double),
    "driver_update": (_P, c_double, _P, _P),
}
_STRUCTS = """error part config obstacle state measurement rules request result sample piece
              drive_command check driver_config reading output"""

# Each call's result, then its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_uint32,),
    "status_name": (c_char_p, c_int32),
    "planner_destroy": (None, _P),
    "planner_cancel": (None, _P),
    "trajectory_release": (None, _P),
    "trajectory_duration": (c_double, _P),
    "driver_destroy": (None, _P),
    "driver_message": (c_char_p, _P),
    **{f"{struct}_init": (None, _P, c_uint32) for struct in _STRUCTS.split()},
    **{name: (c_int32, *arguments, _P) for name, arguments in _FALLIBLE.items()},
}


def _version_of(number: int) -> tuple[int, int, int]:
    return number // 1000000, number // 1000 % 1000, number % 1000


def load(path: Path) -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(path))
    except OSError as error:
        raise ImportError(f"cannot load {path}; install the package with pip: {error}") from error
    found = _version_of(loaded.crane_version())
    if found < tuple(map(int, __version__.split("."))):
        raise ImportError(
            f"{path} is version {'.'.join(map(str, found))}; {__version__} or newer is needed"
        )
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, f"crane_{name}")
        function.restype = result
        function.argtypes = arguments
    return loaded


library = load(Path(__file__).with_name(LIBRARY_NAME))


def library_version() -> tuple[int, int, int]:
    """Major, minor and patch of the loaded library."""
    return _version_of(library.crane_version())


def call(function: Any, *arguments: Any) -> Status:
    error = Error(ctypes.sizeof(Error))
    status = Status(function(*arguments, byref(error)))
    if status not in (Status.OK, Status.IN_PROGRESS):
        raise error_of(status, error.message.decode(errors="replace"))
    return status


def fetch(kind: type[T], function: Any, *arguments: Any) -> T:
    """For a call that fills one struct."""
    struct = blank(kind)
    call(function, *arguments, byref(struct))
    return from_c(struct, kind)


def fetch_handle(release: Any, function: Any, *arguments: Any) -> c_void_p:
    """For a call that hands out a handle, which is released along with the returned object."""
    handle = c_void_p()
    call(function, *arguments, byref(handle))
    # At exit, a daemon thread may still be inside the library.
    weakref.finalize(handle, release, handle.value).atexit = False
    return handle


def fetch_pieces(function: Any, handle: c_void_p) -> list[Piece]:
    count = c_uint32()
    stride = ctypes.sizeof(layout(Piece))
    call(function, handle, None, 0, stride, byref(count))
    pieces = (layout(Piece) * count.value)()
    call(function, handle, pieces, len(pieces), stride, byref(count))
    return [from_c(piece, Piece) for piece in pieces]
