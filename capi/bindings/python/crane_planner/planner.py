import threading
from collections.abc import Iterable
from ctypes import byref, c_uint64, create_string_buffer
from dataclasses import dataclass
from typing import Any

from ._library import call, fetch, fetch_handle, fetch_pieces, library
from ._marshal import blank, c_value, doubles, from_c, to_c, to_c_array
from .config import Config
from .constants import Status
from .errors import CancelledError, NoPlanError
from .obstacle import Obstacle
from .structs import Check, Measurement, Numbers, Piece, Request, Result, Sample, State
from .trajectory import Trajectory


def _id(obstacle_id: int) -> Any:
    return c_value(obstacle_id, c_uint64, "obstacle_id")


@dataclass(frozen=True)
class Progress:
    """What a step reports. It is true while more steps can improve the plan."""

    status: Status
    """IN_PROGRESS, or how the search ended: OK, NO_PLAN or CANCELLED."""
    best: Result

    def __bool__(self) -> bool:
        return self.status == Status.IN_PROGRESS


class Planner:
    """Plans for one crane, and lets other Python threads run meanwhile.

    sample, trajectory and cancel return at once on any thread. The other methods wait their turn.
    """

    def __init__(self, config: Config, obstacles: Iterable[Obstacle] = ()) -> None:
        # Reentrant, since the collector may free a driver while this thread holds it.
        self._turn = threading.RLock()
        self._handle = fetch_handle(
            library.crane_planner_destroy, library.crane_planner_create, byref(to_c(config, Config))
        )
        self.add_obstacles(obstacles)

    def _call(self, function: Any, *arguments: Any) -> Status:
        with self._turn:
            return call(function, self._handle, *arguments)

    def _search(self, function: Any, *arguments: Any) -> Result:
        result = blank(Result)
        try:
            self._call(function, *arguments, byref(result))
        except (CancelledError, NoPlanError) as error:
            error.result = from_c(result, Result)
            raise
        return from_c(result, Result)

    def set_payload(self, mass: float, size: Numbers | None = None, radius: float = 0) -> None:
        self._call(library.crane_planner_set_payload, mass, doubles(size, 3, "size"), radius)

    def set_air(self, damping: float, wind_force: Numbers | None = None) -> None:
        self._call(library.crane_planner_set_air, damping, doubles(wind_force, 3, "wind_force"))

    # ---- Obstacles

    def add_obstacle(self, obstacle: Obstacle) -> int:
        return self.add_obstacles([obstacle])[0]

    def add_obstacles(self, obstacles: Iterable[Obstacle]) -> list[int]:
        """Adds all or none, and returns their ids."""
        kept = list(obstacles)
        ids = (c_uint64 * len(kept))()
        self._call(library.crane_planner_add_obstacles, *to_c_array(kept, Obstacle), ids)
        return list(ids)

    def update_obstacle(self, obstacle_id: int, obstacle: Obstacle) -> None:
        struct = to_c(obstacle, Obstacle)
        self._call(library.crane_planner_update_obstacle, _id(obstacle_id), byref(struct))

    def move_obstacle(
        self, obstacle_id: int, center: Numbers, rotation: Numbers | None = None
    ) -> None:
        pose = doubles(center, 3, "center"), doubles(rotation, 4, "rotation")
        self._call(library.crane_planner_move_obstacle, _id(obstacle_id), *pose)

    def remove_obstacle(self, obstacle_id: int) -> None:
        self._call(library.crane_planner_remove_obstacle, _id(obstacle_id))

    # ---- Planning

    def measured_state(self, measurement: Measurement) -> State:
        """The start from which a plan continues the measured motion."""
        struct = to_c(measurement, Measurement)
        with self._turn:
            return fetch(State, library.crane_planner_measured_state, self._handle, byref(struct))

    def plan(self, request: Request) -> Result:
        """Plans from scratch and publishes the trajectory."""
        return self._search(library.crane_planner_plan, byref(to_c(request, Request)))

    def replan(self, request: Request) -> Result:
        """The same, going on from earlier requests and the published trajectory."""
        return self._search(library.crane_planner_replan, byref(to_c(request, Request)))

    def begin(self, request: Request) -> None:
        """Begins a replan in slices: step, then finish."""
        self._call(library.crane_planner_begin, byref(to_c(request, Request)))

    def step(self, time_limit: float = 0, iteration_limit: int = 0) -> Progress:
        """Without limits, one iteration. A cancelled or failed search raises only in finish."""
        iterations = c_value(iteration_limit, c_uint64, "iteration_limit")
        best = blank(Result)
        try:
            status = self._call(library.crane_planner_step, time_limit, iterations, byref(best))
        except (CancelledError, NoPlanError) as ending:
            status = ending.status
        return Progress(status, from_c(best, Result))

    def finish(self) -> Result:
        """Ends the search and publishes its best plan."""
        return self._search(library.crane_planner_finish)

    def cancel(self) -> None:
        """Makes the search under way, if any, raise CancelledError."""
        library.crane_planner_cancel(self._handle)

    # ---- Reading plans

    def sample(self, time: float) -> Sample:
        return fetch(Sample, library.crane_planner_sample, self._handle, time)

    def trajectory(self) -> Trajectory:
        """The published trajectory."""
        return object.__new__(Trajectory)._take(library.crane_planner_trajectory, self._handle)

    def best_so_far(self) -> Trajectory:
        """The best plan of a sliced search. It is certified, but not published."""
        with self._turn:
            return object.__new__(Trajectory)._take(library.crane_planner_best_so_far, self._handle)

    def check(self, trajectory: Trajectory | None = None, *, from_time: float = 0) -> Check:
        """Finds the first fault in a trajectory, by default the published one."""
        if not isinstance(trajectory, Trajectory | None):
            raise TypeError(f"trajectory is {trajectory!r}; give a time as from_time=...")
        subject = None if trajectory is None else trajectory._handle
        with self._turn:
            return fetch(Check, library.crane_planner_check, self._handle, subject, from_time)

    # ---- The tree

    def tree_edges(self) -> list[Piece]:
        with self._turn:
            return fetch_pieces(library.crane_planner_tree_edges, self._handle)

    def save_tree(self) -> bytes:
        size = c_uint64()
        with self._turn:
            call(library.crane_planner_save_tree, self._handle, None, 0, byref(size))
            buffer = create_string_buffer(size.value)
            call(library.crane_planner_save_tree, self._handle, buffer, size, byref(size))
        return buffer.raw

    def load_tree(self, saved: bytes) -> None:
        data = memoryview(saved).tobytes()
        self._call(library.crane_planner_load_tree, data, len(data))
