"""Slewing cranes, parts and load charts, in the environment that the wheel was installed into."""

import gc
import pickle
import unittest
from dataclasses import replace
from math import cos, radians, sin

import numpy as np
from numpy.testing import assert_allclose

import crane_planner as cp
from crane_planner import Drive, Member, Obstacle, Part, Request, Shape


def beam(on: Member, name: str, *ends: tuple[float, float, float]) -> Part:
    return Part(on, name, Obstacle(Shape.HULL, vertices=ends, radius=0.5))


def at(radius: float, degrees: float) -> tuple[float, float, float]:
    return radius * cos(radians(degrees)), radius * sin(radians(degrees)), 5


TOWER = cp.Config(type=cp.CraneType.TOWER, rail_height=20, max_sway=0.04, payload_mass=1000,
                  payload_radius=0.5, slew_max_speed=0.08,
                  trolley_mass=300, trolley_range=(2, 30), trolley_max_speed=1,
                  hoist_mass=500, hoist_range=(2, 19), hoist_max_speed=0.8,
                  load_chart=np.array([(10, 4000), (30, 500)]),
                  parts=[beam(Member.BASE, "mast", (0, 0, 0), (0, 0, 20)),
                         beam(Member.SLEW, "flèche", (0, 0, 21), (31, 0, 21))])
BOOM = cp.Config(type=cp.CraneType.BOOM, max_sway=0.04, payload_mass=1000, slew_max_speed=0.08,
                 boom_length=30, boom_foot=(1, 2), luff_range=(0.4, 1.4), luff_max_speed=0.03,
                 hoist_mass=500, hoist_range=(2, 30), hoist_max_speed=0.8)
MOVE = Request(start=at(16, 150), target=at(16, 210), iteration_limit=200,
               flags=cp.RequestFlags.FIRST_PLAN)


class Cranes(unittest.TestCase):
    def test_the_slew_passes_half_a_turn_without_a_jump(self) -> None:
        for config, second_drive in (TOWER, 16), (BOOM, radians(60)):
            planner = cp.Planner(config)
            duration = planner.plan(MOVE).duration
            drives = planner.trajectory().sample_many(np.linspace(0, duration, 200)).drive_position
            assert_allclose(drives[[0, -1], Drive.SLEW], np.radians([150, 210]))
            assert_allclose(drives[0, Drive.LUFF], second_drive)
            self.assertLess(np.abs(np.diff(drives[:, Drive.SLEW])).max(), 0.1)

    def test_parts_are_named_and_numbered(self) -> None:
        planner = cp.Planner(pickle.loads(pickle.dumps(TOWER)))
        gc.collect()
        planner.plan(MOVE)
        chimney = planner.add_obstacle(Obstacle(Shape.SPHERE, (-28, 0, 21), radius=1))
        check = planner.check()
        self.assertEqual((check.verdict, check.part, check.obstacle),
                         (cp.Verdict.PART_HIT, 2, chimney))
        self.assertRaisesRegex(cp.InvalidInputError, "flèche", planner.plan,
                               replace(MOVE, target=at(16, 180)))

    def test_the_chart_is_read_by_rows(self) -> None:
        self.assertRaisesRegex(cp.InvalidInputError, "4000 kg", cp.Planner(TOWER).set_payload, 4500)

    def test_a_config_stays_a_value(self) -> None:
        self.assertEqual(len({TOWER, replace(TOWER), replace(TOWER, parts=TOWER.parts[:1])}), 2)

    def test_mistakes_are_named(self) -> None:
        mast = TOWER.parts[0]
        for word, change in {"load_chart": {"load_chart": [10, 4000]},
                             "Part": {"parts": [mast.shape]},
                             "Obstacle": {"parts": [replace(mast, shape=Shape.BOX)]},
                             "NUL": {"parts": [replace(mast, name="a\0b")]},
                             "string": {"parts": [replace(mast, name=1)]},
                             "no boom": {"parts": [replace(mast, on=Member.BOOM)]}}.items():
            with self.assertRaisesRegex((TypeError, ValueError), word):
                cp.Planner(replace(TOWER, **change))


if __name__ == "__main__":
    unittest.main()
