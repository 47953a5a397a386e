"""The scene schema and the program agree. Usage: schema_test.py PROGRAM"""
import copy
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "tests/data/stored"
SCHEMA = json.loads((ROOT / "docs/scene.schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)
PROGRAM = sys.argv.pop(1)

Place = tuple[str | int, ...]
REMOVED = object()
# A schema cannot compare one value with another.
BEYOND_A_SCHEMA = {"range", "rotation", "normal", "triangles", "heights", "layers", "vertices",
                   "range_deg", "load_chart"}


def places(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """Every member of each object, and the first entry of each list."""
    members: list[tuple[str | int, Any]] = []
    if isinstance(value, dict):
        members = list(value.items())
    elif isinstance(value, list):
        members = list(enumerate(value[:1]))
    for key, member in members:
        yield (*place, key), member
        yield from places(member, (*place, key))


def edited(scene: Any, place: Place, value: Any) -> Any:
    scene = parent = copy.deepcopy(scene)
    for key in place[:-1]:
        parent = parent[key]
    if value is REMOVED:
        del parent[place[-1]]
    else:
        parent[place[-1]] = value
    return scene


def parts(scene: Any) -> Iterator[tuple[Any, Place]]:
    """Small scenes that between them hold all of this one, each with the place that it is about."""
    bare = {key: scene[key] for key in scene if key not in ("obstacles", "replans")}
    yield bare, ()
    for key in ("obstacles", "replans"):
        for entry in scene[key]:
            yield {**bare, key: [entry]}, (key,)
    for part in scene["crane"].get("parts", [])[1:]:
        yield edited(bare, ("crane", "parts"), [part]), ("crane", "parts")


class Schema(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copy(STORED / "wedge.obj", self.folder)

    def is_read(self, scene: Any) -> bool:
        path = self.folder / "scene.json"
        path.write_text(json.dumps(scene))
        # A scene that is read gets a summary, even if there is no time to plan.
        run = subprocess.run([PROGRAM, "plan", path, "--time-ms", "0.001", "--replan-ms", "0.001"],
                             capture_output=True, check=False)
        self.assertIn(run.returncode, (0, 1, 2))
        return bool(run.stdout)

    def test_passes_the_shipped_scenes(self) -> None:
        Draft202012Validator.check_schema(SCHEMA)
        for folder in (ROOT / "demos/scenes", ROOT / "tests/data/solvable", STORED):
            paths = list(folder.glob("*.json"))
            self.assertTrue(paths)
            for path in paths:
                with self.subTest(path.name):
                    VALIDATOR.validate(json.loads(path.read_text()))

    def test_has_no_key_that_the_stored_scenes_lack(self) -> None:
        used = {place[-1] for path in STORED.glob("*.json")
                for part, _ in parts(json.loads(path.read_text())) for place, _ in places(part)}
        for definition in (SCHEMA, *SCHEMA["$defs"].values()):
            self.assertLessEqual(set(definition.get("properties", ())), used)

    def test_judges_each_edit_as_the_program_does(self) -> None:
        for name in "every-key", "rules-and-air", "quickest":
            self.check_stored_scene(name, set())

    def test_judges_each_edit_of_a_crane_as_the_program_does(self) -> None:
        for name in "tower", "boom", "parts":
            self.check_stored_scene(name, {"hoist", "trolley", "bridge", "start", "target"})

    def test_gives_a_stop_no_rules_as_the_program_does(self) -> None:
        scene = json.loads((STORED / "rules-and-air-format-1.json").read_text())
        for key in "target", "lift", "set_down", "travel_height", "via", "speed_scale":
            candidate = {**scene, "replans": [{"stop": True, key: scene[key]}]}
            self.assertFalse(VALIDATOR.is_valid(candidate) or self.is_read(candidate), key)

    def test_refuses_a_snap_weight_beside_quickest_as_the_program_does(self) -> None:
        scene = json.loads((STORED / "quickest-format-1.json").read_text())
        for quickest in True, False:
            candidate = {**scene, "quickest": quickest, "snap_weight": 0.1}
            self.assertNotEqual(VALIDATOR.is_valid(candidate), quickest)
            self.assertNotEqual(self.is_read(candidate), quickest)

    def test_gives_each_type_its_own_keys_and_members_as_the_program_does(self) -> None:
        scenes = [json.loads((STORED / f"{name}-format-1.json").read_text())
                  for name in ("parts", "tower", "boom")]
        keys = {key: value for scene in scenes for key, value in scene["crane"].items()}
        for scene in scenes:
            for key in keys.keys() - scene["crane"].keys():
                candidate = edited(scene, ("crane", key), keys[key])
                self.assertEqual(VALIDATOR.is_valid(candidate), self.is_read(candidate), key)
            for member in "base", "bridge", "trolley", "slew", "boom":
                candidate = edited(scene, ("crane", "parts", 0, "on"), member)
                self.assertEqual(VALIDATOR.is_valid(candidate), self.is_read(candidate), member)
        for candidate in (edited(scenes[2], ("crane", "slew", "inertia"), 1),
                          edited(scenes[1], ("obstacles", 0, "on"), "base")):
            self.assertFalse(VALIDATOR.is_valid(candidate) or self.is_read(candidate))

    def check_stored_scene(self, name: str, left_out: set[str]) -> None:
        for scene, about in parts(json.loads((STORED / f"{name}-format-1.json").read_text())):
            self.assertTrue(self.is_read(scene))
            for place, value in places(scene):
                if place[:len(about)] == about and left_out.isdisjoint(place[:-1]):
                    self.check_edits(scene, place, value)

    def check_edits(self, scene: Any, place: Place, value: Any) -> None:
        is_number = type(value) in (int, float)
        for new in (REMOVED, None, *((0, -1) if is_number else ())):
            candidate = edited(scene, place, new)
            is_valid, is_read = VALIDATOR.is_valid(candidate), self.is_read(candidate)
            if is_valid and BEYOND_A_SCHEMA.intersection(place[:-1]):
                continue
            with self.subTest(place=place, value="removed" if new is REMOVED else new):
                self.assertEqual(is_valid, is_read)


if __name__ == "__main__":
    unittest.main()
