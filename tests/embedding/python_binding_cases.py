"""Runs inside the environment that the wheel was installed into."""

import copy
import ctypes
import dataclasses
import gc
import pickle
import re
import threading
import time
import unittest
from dataclasses import replace

import numpy as np
from numpy.testing import assert_allclose

import crane_planner as cp
from crane_planner import Obstacle, Request, RequestFlags, Shape, Status, Verdict
from crane_planner._library import call, library
from crane_planner._marshal import blank, to_c

REQUIRED = dict(rail_height=6, max_sway=0.05, payload_mass=250,
                bridge_mass=900, bridge_range=(0, 12), bridge_max_speed=1,
                trolley_mass=200, trolley_range=(0, 6), trolley_max_speed=0.5,
                hoist_mass=80, hoist_range=(1, 5.5), hoist_max_speed=0.25)
CRANE = cp.Config(**REQUIRED, payload_radius=0.3)
MOVE = Request(start=(1, 3, 1), target=(11, 3, 1), iteration_limit=50)
SILO = Obstacle(Shape.CYLINDER, (6, 3, 5), radius=1.5, height=10)
JOB = cp.Rules(lift=1, set_down=0.5, speed_scale=0.5, via=[(4, 4, 2, 0.2), (8, 2, 2, 0.1)])


def assert_keeps_the_job(path):
    """Of the move from x = 1 to 11, at a height of 1."""
    assert_allclose(path[path[:, 2] > 1.95][0, 0], 1, atol=0.0201)
    assert_allclose(path[path[:, 2] > 1.45][-1, 0], 11, atol=0.0101)
    for *center, radius in JOB.via:
        assert_allclose(np.linalg.norm(path - center, axis=1).min(), 0, atol=radius + 0.01)


def planned(*obstacles, config=CRANE, request=MOVE):
    planner = cp.Planner(config, obstacles)
    planner.plan(request)
    return planner


class Planning(unittest.TestCase):
    def test_defaults_are_the_librarys(self):
        for value, given in ((cp.Config(**REQUIRED), REQUIRED), (Obstacle(0), {}), (Request(), {}),
                             (cp.State(), {}), (cp.Measurement(), {}), (cp.Rules(), {}),
                             (cp.DriverConfig((0, 0, 0)), {}), (cp.Reading((0, 0, 0)), {})):
            expected = blank(type(value))
            words = re.findall("[A-Z][a-z]+", type(value).__name__)
            initialise = getattr(library, f"crane_{'_'.join(words).lower()}_init")
            initialise(ctypes.byref(expected), ctypes.sizeof(expected))
            for name, number in given.items():
                setattr(expected, name, number)
            self.assertEqual(bytes(to_c(value)), bytes(expected))

    def test_a_batch_equals_single_samples_and_clears_the_obstacle(self):
        trajectory = planned(SILO).trajectory()
        gc.collect()
        times = np.linspace(0, trajectory.duration, 1000)[::-2]
        samples = trajectory.sample_many(times)
        self.assertGreater(np.hypot(*(samples.position[:, :2] - (6, 3)).T).min(), 1.8 - 1e-6)
        for name, value in dataclasses.asdict(trajectory.sample(times[123])).items():
            np.testing.assert_array_equal(samples[name][123], value)
        self.assertEqual(trajectory.sample_many([[0, 1, 2]] * 2).position.shape, (2, 3, 3))
        self.assertEqual(len(trajectory.sample_many([])), 0)

    def test_pieces_and_commands_describe_the_same_motion(self):
        planner = planned(SILO)
        stored = cp.Trajectory(CRANE, pickle.loads(pickle.dumps(planner.trajectory().pieces())))
        self.assertEqual(stored.sample(4).position, planner.sample(4).position)
        self.assertEqual(planner.check(stored).verdict, Verdict.CLEAR)
        travel = np.subtract(planner.sample(5).drive_position, planner.sample(3).drive_position)
        assert_allclose(stored.mean_command(3, 5).speed, travel / 2, atol=1e-9)

    def test_a_resting_load_is_reported(self):
        block = Obstacle(Shape.BOX, (1, 3, 0.3), size=(1, 1, 0.6))
        planner = cp.Planner(dataclasses.replace(CRANE, clearance=0.2), [SILO, block])
        for report in (planner.plan(MOVE), planner.check()):
            self.assertIs(report.exemptions, cp.Exemptions.NEAR_START)
            self.assertAlmostEqual(report.least_gap, 0.1)
            self.assertEqual(report.nearest_obstacle, 2)

    def test_a_sliced_replan_takes_over(self):
        planner = planned(SILO)
        before = planner.sample(3)
        planner.begin(Request(flags=RequestFlags.TAKEOVER, takeover_time=3, target=(2, 5, 2),
                              iteration_limit=50))
        while planner.step(iteration_limit=10):
            pass
        best = planner.best_so_far()
        self.assertEqual(planner.finish().duration, best.duration)
        assert_allclose(planner.sample(0).velocity, before.velocity, atol=1e-9)
        assert_allclose(planner.sample(np.inf).position, (2, 5, 2), atol=1e-9)

    def test_a_cancelled_search_raises_only_when_it_is_finished(self):
        planner = planned()
        planner.begin(MOVE)
        planner.add_obstacle(SILO)
        progress = planner.step(iteration_limit=10)
        self.assertFalse(progress)
        self.assertEqual((progress.status, progress.best.duration), (Status.CANCELLED, np.inf))
        with self.assertRaises(cp.CancelledError) as caught:
            planner.finish()
        for result in progress.best, caught.exception.result:
            self.assertIs(result.cause, cp.Cause.EDIT)
            self.assertEqual(result.blocking_obstacle, 1)

    def test_a_search_may_survive_an_edit(self):
        planner = planned()
        planner.begin(replace(MOVE, flags=RequestFlags.SURVIVE_EDITS))
        silo = planner.add_obstacle(SILO)
        while planner.step(iteration_limit=10):
            pass
        result = planner.finish()
        self.assertEqual((result.cause, result.nearest_obstacle), (cp.Cause.NONE, silo))

    def test_a_moving_load_escapes_from_within_the_clearance(self):
        wall = Obstacle(Shape.BOX, (6, 3.99, 1), size=(12, 1, 2))
        planner = cp.Planner(replace(CRANE, clearance=0.2), [wall])
        result = planner.plan(Request(flags=RequestFlags.STOP | RequestFlags.ESCAPE,
                                      start=cp.State((3, 3, 1), (0.9, 0, 0)), iteration_limit=50))
        for report in result, planner.check():
            self.assertIn(cp.Exemptions.ESCAPE, report.exemptions)
            self.assertGreater(report.clearance_holds_from, 0)

    def test_structs_come_back_from_dictionaries(self):
        for value in CRANE, cp.State((1, 2, 3)), planned().trajectory().pieces()[0]:
            self.assertEqual(type(value)(**dataclasses.asdict(value)), value)

    def test_measurements_and_payloads_reach_the_library(self):
        planner = planned()
        start = planner.measured_state(cp.Measurement(drive_position=np.array([2, 3, 4])))
        assert_allclose(start.position, (2, 3, 2))
        planner.set_payload(100, (0.2, 0.2, 0.2))
        planner.replan(Request(start=start, iteration_limit=50))
        self.assertAlmostEqual(planner.sample(-1).tension, 981)

    def test_rules_air_and_reserve_reach_the_library(self):
        planner = cp.Planner(replace(CRANE, reserve=0.2))
        planner.set_air(0.1, (0, 25, 0))
        duration = planner.plan(replace(MOVE, rules=JOB)).duration
        samples = planner.trajectory().sample_many(np.linspace(0, duration, 2000))
        assert_keeps_the_job(samples.position)
        self.assertAlmostEqual(samples.drive_speed[:, cp.Drive.BRIDGE].max(), 0.8 * 0.5, delta=0.02)
        self.assertAlmostEqual(np.tan(samples.alpha[0]), 25 / (250 * 9.81))

    def test_quickest_chooses_the_snap_weight(self):
        usual = cp.Planner(CRANE).plan(MOVE)
        quick = cp.Planner(replace(CRANE, quickest=True)).plan(MOVE)
        self.assertEqual(usual.snap_weight, CRANE.snap_weight)
        self.assertTrue(0 < quick.snap_weight < 1e-6)
        self.assertLess(quick.cost, usual.cost)

    def test_a_saved_tree_comes_back(self):
        config = replace(CRANE, method=cp.Method.TREE)
        planner, other = planned(SILO, config=config), cp.Planner(config, [SILO])
        other.load_tree(bytearray(planner.save_tree()))
        self.assertGreater(len(planner.tree_edges()), 0)
        self.assertEqual(other.tree_edges(), planner.tree_edges())

    def test_a_copy_keeps_the_planner_alive(self):
        twin = copy.copy(planned())
        gc.collect()
        assert_allclose(twin.sample(0).position, (1, 3, 1))

    def test_another_thread_runs_during_a_search_and_cancels_it(self):
        planner = planned(config=replace(CRANE, method=cp.Method.TREE))
        planner.add_obstacle(SILO)
        has_ended = threading.Event()

        def cancel():
            while not has_ended.is_set():
                time.sleep(0.05)
                planner.cancel()

        thread = threading.Thread(target=cancel)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(has_ended.set)
        # Were the GIL held, this would run to its limit and succeed.
        with self.assertRaises(cp.CancelledError):
            planner.plan(replace(MOVE, iteration_limit=0, time_limit=30))


class Obstacles(unittest.TestCase):
    """The payload flies along y = 3 at a height of 1."""

    def setUp(self):
        self.planner = planned(request=replace(MOVE, flags=RequestFlags.FIRST_PLAN))

    def hit_at(self):
        return self.planner.sample(self.planner.check().time).position[0]

    def test_arrays_arrive_in_the_librarys_order(self):
        voxels = np.zeros((4, 3, 2))
        voxels[3, 1, 0] = 0.5
        heights = np.zeros((5, 3))
        heights[3:, 1] = 1000
        corners = np.float32([[7, 7, 7], [0, 6, 3], [0, 0, 9]]).T
        for obstacle in (
            Obstacle(Shape.VOXELS, (6, 3, 1.5), size=(1, 1, 1), voxels=voxels),
            Obstacle(Shape.HEIGHT_FIELD, (7, 3, 0), size=(1, 1, 1), heights=heights),
            Obstacle(Shape.MESH, vertices=corners, triangles=[[0, 1, 2]]),
            Obstacle(Shape.HULL, vertices=corners.tolist()),
        ):
            obstacle_id = self.planner.add_obstacle(obstacle)
            self.assertEqual(self.planner.check().obstacle, obstacle_id)
            self.assertAlmostEqual(self.hit_at(), 6.7, delta=0.02, msg=obstacle.shape)
            self.planner.remove_obstacle(obstacle_id)

    def test_an_obstacle_is_moved_turned_and_replaced(self):
        pole = self.planner.add_obstacle(Obstacle(Shape.CAPSULE, (6, 5, 1), radius=0.2, height=6))
        self.assertEqual(self.planner.check().verdict, Verdict.CLEAR)
        self.planner.move_obstacle(pole, (4, 5, 1), (0.5**0.5, 0, 0, 0.5**0.5))
        self.assertAlmostEqual(self.hit_at(), 3.5, delta=0.02)
        self.planner.update_obstacle(pole, Obstacle(Shape.SPHERE, (9, 3, 1), radius=0.7))
        self.assertAlmostEqual(self.hit_at(), 8, delta=0.02)


class Failures(unittest.TestCase):
    def test_the_librarys_message_and_status_are_raised(self):
        with self.assertRaisesRegex(cp.InvalidInputError, "^payload_mass is -1; it must") as caught:
            cp.Planner(replace(CRANE, payload_mass=-1))
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).status,
                         Status.INVALID_ARGUMENT)
        with self.assertRaises(cp.CraneError) as caught:
            cp.Planner(CRANE).sample(0)
        self.assertEqual(caught.exception.status, Status.OUT_OF_ORDER)

    def test_a_newer_librarys_status_keeps_its_message(self):
        def newer_call(error):
            error._obj.message = b"something new"
            return 99

        with self.assertRaisesRegex(cp.CraneError, "something new") as caught:
            call(newer_call)
        self.assertEqual(caught.exception.status, 99)

    def test_no_plan_carries_its_cause_and_statistics(self):
        # The door is 0.5 m wide, and the load 0.6 m.
        posts = [Obstacle(Shape.BOX, (6, y, 5), size=(1, 10, 20)) for y in (-2.25, 8.25)]
        with self.assertRaises(cp.NoPlanError) as caught:
            planned(*posts, request=replace(MOVE, iteration_limit=20000))
        result = pickle.loads(pickle.dumps(caught.exception)).result
        self.assertIs(result.cause, cp.Cause.TOO_NARROW)
        self.assertIn(result.blocking_obstacle, (1, 2))
        self.assertAlmostEqual(result.shortfall, 0.05, delta=0.005)
        self.assertGreater(result.iterations, 0)

    def test_what_ctypes_would_let_through_is_refused(self):
        for word, mistake in {
            "bridge_range": lambda: cp.Planner(replace(CRANE, bridge_range=(12,))),
            "seed": lambda: cp.Planner(replace(CRANE, seed=-1)),
            "threads": lambda: cp.Planner(replace(CRANE, threads=2**32 + 1)),
            "gravity": lambda: cp.Planner(replace(CRANE, gravity="9.81")),
            "max_swey": lambda: replace(CRANE, max_swey=1),
            "position": lambda: planned(request=replace(MOVE, target=(1, 2))),
            "Request": lambda: cp.Planner(CRANE).plan(cp.State()),
            "Rules": lambda: planned(request=replace(MOVE, rules={"lift": 1})),
            "via": lambda: cp.Rules(via=[(1, 2, 3)]),
            "from_time": lambda: planned().check(2.5),
            "vertices": lambda: Obstacle(Shape.HULL, vertices=[1, 2, 3]),
            "triangles": lambda: Obstacle(Shape.MESH, triangles=[[0, 1, 2.5]]),
            "voxels": lambda: Obstacle(Shape.VOXELS, voxels=[[1]]),
        }.items():
            self.assertRaisesRegex((TypeError, ValueError), word, mistake)


if __name__ == "__main__":
    unittest.main()
