from collections.abc import Iterable
from ctypes import byref, c_uint32, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._library import call, fetch, fetch_handle, fetch_pieces, library
from ._marshal import c_value, record_array, to_c, to_c_array
from .config import Config
from .structs import DriveCommand, Piece, Sample


class Trajectory:
    """An unchanging snapshot. It may outlive its planner, and any thread may read it."""

    _handle: c_void_p

    def __init__(self, config: Config, pieces: Iterable[Piece]) -> None:
        """From stored pieces. It is not certified: see Planner.check."""
        array = to_c_array(list(pieces), Piece)
        self._take(library.crane_trajectory_create, byref(to_c(config, Config)), *array)

    def _take(self, function: Any, *arguments: Any) -> "Trajectory":
        self._handle = fetch_handle(library.crane_trajectory_release, function, *arguments)
        return self

    @property
    def duration(self) -> float:
        return float(library.crane_trajectory_duration(self._handle))

    def sample(self, time: float) -> Sample:
        """Before 0 and after the end, the sample holds the state at that end."""
        return fetch(Sample, library.crane_trajectory_sample, self._handle, time)

    def sample_many(self, times: ArrayLike) -> np.recarray[Any, Any]:
        """Records with the fields of Sample, shaped as `times`: samples.position[:, 2] is z."""
        seconds = np.require(times, np.float64, ["C", "ALIGNED"])
        count = c_value(seconds.size, c_uint32, "the number of times")
        samples = record_array(Sample, seconds.shape)
        call(library.crane_trajectory_sample_many, self._handle, seconds.ctypes, count,
             samples.ctypes, samples.itemsize)
        return samples

    def mean_command(self, from_time: float, to_time: float) -> DriveCommand:
        """The mean forces and speeds between two times, for a fixed-step simulator to apply."""
        function = library.crane_trajectory_mean_command
        return fetch(DriveCommand, function, self._handle, from_time, to_time)

    def pieces(self) -> list[Piece]:
        return fetch_pieces(library.crane_trajectory_pieces, self._handle)
