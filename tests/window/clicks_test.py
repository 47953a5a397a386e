"""crane-demo as a user meets it. Usage: clicks_test.py PROGRAM [UNITTEST OPTIONS]"""

import math
import os
import subprocess
import sys
import unittest
from pathlib import Path

from desktop import PATIENCE, Demo, Desktop

TESTS = Path(__file__).resolve().parents[1]
PROGRAM = ""
AWAY = [5, 5]  # over the panel, where the pointer draws no hints


def sway_deg(crane: dict) -> float:
    return math.degrees(max(map(abs, crane["sway"])))


def floor_pixel(state: dict, along_x: float, along_y: float) -> list[float]:
    """Roughly that share of the way across the floor; perspective is ignored."""
    corners = [corner["pixel"] for corner in state["floor"]]
    weights = [x * y for y in (1 - along_y, along_y) for x in (1 - along_x, along_x)]
    return [sum(w * corner[axis] for w, corner in zip(weights, corners)) for axis in (0, 1)]


class WindowTest(unittest.TestCase):
    def open(self, *arguments: str) -> Demo:
        desktop = Desktop(720, 640)
        self.addCleanup(desktop.close)
        demo = Demo(PROGRAM, desktop, "--antialiasing=0", "--paused", *arguments)
        self.addCleanup(demo.close)
        demo.point_at(AWAY)
        demo.wait_for("the first move", lambda state: state["activity"] == "moving")
        return demo

    def fly_for(self, demo: Demo, seconds: float) -> None:
        until = demo.state["time"] + seconds
        demo.desktop.xdotool("key", "space")
        demo.wait_for(f"{until} s", lambda state: state["time"] > until)
        demo.desktop.xdotool("key", "space")
        demo.wait_for("the pause", lambda state: state["paused"])

    def finish(self, demo: Demo, activity: str) -> dict:
        """Speeds up and unpauses, then checks every frame for a collision until that activity."""
        x, y = demo.state["controls"]["Clock"]
        demo.click([x + 40, y])
        self.assertGreater(demo.state["speed"], 2)
        demo.press("Pause")

        def is_done(state: dict) -> bool:
            self.assertEqual(state["struck"], [])
            return state["activity"] == activity

        return demo.wait_for(activity, is_done)

    def wait_for_rest(self, demo: Demo) -> dict:
        """And for two swings more, in which feedback finishes its work."""
        until = demo.wait_for("rest", lambda state: state["activity"] == "resting")["time"] + 4
        return demo.wait_for(f"{until} s", lambda state: state["time"] > until)

    def assert_rests_on_target(self, state: dict) -> None:
        self.assertLess(math.dist(state["load"]["position"], state["goals"][0]["position"]), 0.005)
        self.assertLess(sway_deg(state["load"]), 0.3)

    def changed_pixels(self, demo: Demo, label: str) -> int:
        """How many pixels of the scene a control changes."""
        width = demo.desktop.width
        demo.point_at(AWAY)
        demo.frames(2)
        before = memoryview(demo.desktop.pixels()).cast("I")
        demo.press(label)
        after = memoryview(demo.desktop.pixels()).cast("I")
        return sum(before[y * width + x] != after[y * width + x]
                   for y in range(400) for x in range(270, width))

    def test_a_click_in_flight_sends_the_load_there(self) -> None:
        demo = self.open()
        self.fly_for(demo, 1)
        clicked = floor_pixel(demo.state, 0.08, 0.6)
        demo.click(clicked)
        self.assertLess(math.dist(demo.state["goals"][0]["pixel"], clicked), 25)
        state = self.finish(demo, "arrived")
        self.assert_rests_on_target(state)
        self.assertLess(state["load"]["position"][0], 0.7)
        demo.point_at(AWAY)
        demo.press("Path")
        red, green, blue = demo.desktop.colour_at(demo.state["load"]["pixel"])
        self.assertTrue(red > 1.5 * green > 1.5 * blue, "the orange load is not drawn there")

    def test_dragging_an_obstacle_replans(self) -> None:
        demo = self.open()
        box = demo.state["obstacles"][0]
        x, y = box["pixel"]
        plans = demo.state["plans"]
        demo.drag([x, y], [x + 20, y - 15])
        moved = demo.state["obstacles"][0]
        self.assertLess(math.dist(moved["pixel"], [x + 20, y - 15]), 3)
        self.assertAlmostEqual(moved["position"][2], box["position"][2])
        demo.wait_for("a new plan", lambda state: state["plans"] > plans)
        self.assert_rests_on_target(self.finish(demo, "arrived"))

    def test_stop_then_a_flick_that_the_crane_catches(self) -> None:
        demo = self.open(str(TESTS.parent / "demos/scenes/lab-open.json"))
        self.fly_for(demo, 1)
        target = demo.state["goals"][0]["position"]
        demo.press("Stop")
        state = self.finish(demo, "resting")
        self.assertGreater(math.dist(state["load"]["position"], target), 0.1)

        demo.press("Pause")
        self.assertFalse(demo.state["feedback"])
        x, y = demo.state["load"]["pixel"]
        demo.drag([x, y], [x + 70, y])
        self.assertTrue(demo.state["feedback"])
        demo.desktop.xdotool("key", "space")
        demo.wait_for("the swing", lambda state: state["activity"] != "resting")
        self.assertLess(sway_deg(self.wait_for_rest(demo)["load"]), 0.05)

    def test_keys_drive_the_load_as_the_screen_shows_it(self) -> None:
        demo = self.open(str(TESTS.parent / "demos/scenes/lab-open.json"))
        demo.click(floor_pixel(demo.state, 0.4, 0.4))
        self.finish(demo, "arrived")
        # Which way each key moves the load on the screen, where y points down.
        for key, axis, sign in (("r", 1, -1), ("d", 0, 1), ("Left", 0, -1), ("w", 1, -1)):
            before = demo.state["load"]["pixel"]
            demo.desktop.xdotool("keydown", key)
            demo.wait_for(key, lambda s: sign * (s["load"]["pixel"][axis] - before[axis]) > 4)
            demo.desktop.xdotool("keyup", key)
            self.assertLess(sway_deg(self.wait_for_rest(demo)["load"]), 0.05)

        demo.desktop.xdotool("key", "t")
        demo.wait_for("anti-sway to be off", lambda state: state["activity"] == "direct")
        demo.desktop.xdotool("keydown", "s")
        demo.wait_for("a swing", lambda state: sway_deg(state["load"]) > 1)
        demo.desktop.xdotool("keyup", "s")
        demo.press("Anti-sway")
        self.assertTrue(demo.state["feedback"])
        self.assertLess(sway_deg(self.wait_for_rest(demo)["load"]), 0.05)

    def test_queue_hold_override_and_wind(self) -> None:
        demo = self.open()
        demo.desktop.xdotool("keydown", "shift")
        demo.click(floor_pixel(demo.state, 0.9, 0.2))
        demo.desktop.xdotool("keyup", "shift")
        self.assertEqual(len(demo.state["goals"]), 2)
        last = demo.state["goals"][1]["position"]
        self.fly_for(demo, 0.5)
        demo.desktop.xdotool("key", "h")
        self.assertEqual(len(self.finish(demo, "resting")["goals"]), 2)

        demo.press("Override")
        self.assertAlmostEqual(demo.state["override"], 0.5, delta=0.05)
        x, y = demo.state["controls"]["Wind"]
        demo.click([x + 30, y])
        self.assertTrue(demo.state["wind"] > 0 and demo.state["feedback"])
        demo.press("Hold")
        # It also arrives at the first goal, for one frame.
        state = demo.wait_for("the last goal", lambda s: s["activity"] == "arrived"
                              and math.dist(s["load"]["position"], last) < 0.1)
        self.assertLess(math.dist(state["load"]["position"], last), 0.005)

    def test_switches_and_camera_change_the_picture(self) -> None:
        demo = self.open()
        self.fly_for(demo, 0.5)
        self.assertEqual(self.changed_pixels(demo, "Velocity"), 0)
        self.assertEqual(demo.state["load"]["drive"], "velocity")
        for label in ("Path", "Search tree", "Rope of five links", "Twin on trapezoids"):
            self.assertGreater(self.changed_pixels(demo, label), 5, label)
        self.assertEqual(demo.state["load"]["rope_links"], 5)

        home = demo.state["floor"][0]["pixel"]
        demo.drag([500, 60], [600, 90], button=3)
        turned = demo.state["floor"][0]["pixel"]
        self.assertGreater(math.dist(turned, home), 20)
        demo.click([500, 60], button=4)
        self.assertGreater(math.dist(demo.state["floor"][0]["pixel"], turned), 5)
        demo.press("Reset view")
        self.assertLess(math.dist(demo.state["floor"][0]["pixel"], home), 1)

    def test_scenes_open_by_button_and_by_name(self) -> None:
        demo = self.open()
        for title in ("Lab 2", "Workshop", "Container yard"):
            demo.press(title)
            demo.wait_for(title, lambda state: state["scene"] == title)
        demo.press("Pause")
        demo.wait_for("a container in its place", lambda state: state["placed"] == 1)

        demo.press("File")
        demo.desktop.xdotool("type", "100%s.json")
        demo.frames(2)
        demo.hold_key("Return")
        state = demo.wait_for("a message", lambda state: "100%s.json" in state["problem"])
        self.assertEqual(state["scene"], "Container yard")
        demo.press("Lab 1")
        demo.desktop.xdotool("key", "ctrl+q")
        self.assertEqual(demo.process.wait(timeout=PATIENCE), 0)

    def test_the_sites_cranes_take_turns(self) -> None:
        demo = self.open("building-site")
        self.assertGreater(self.changed_pixels(demo, "Parts"), 5)
        roof = demo.state["obstacles"][5]["pixel"]
        demo.press("Mobile crane")
        demo.press("Pause")
        state = demo.wait_for("the switch", lambda state: state["crane"] == "Mobile crane")
        self.assertEqual(state["load"]["drive"], "velocity")
        self.assertLess(math.dist(state["obstacles"][5]["pixel"], roof), 1)
        demo.desktop.xdotool("key", "c")
        state = demo.wait_for("the switch back", lambda state: state["crane"] == "Tower crane")
        self.assertEqual(state["load"]["drive"], "force")

    def test_refusals_name_their_cause(self) -> None:
        blind = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
        for arguments, cause in (([], "cannot open a window"), (["--width=3"], "--width"),
                                 ([str(TESTS / "data/refused/range-reversed.json")], "range")):
            run = subprocess.run([PROGRAM, *arguments], env=blind, capture_output=True, text=True)
            self.assertEqual(run.returncode, 2)
            self.assertIn(cause, run.stderr)


if __name__ == "__main__":
    PROGRAM = sys.argv.pop(1)
    unittest.main()
