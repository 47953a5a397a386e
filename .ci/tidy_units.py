#!/usr/bin/env python3
"""Joins the given sources into one unit for each CMake target, for clang-tidy.

Most of clang-tidy's time goes into system headers, which a unit reads only once.
usage: tidy_units.py BUILD SOURCE...; writes BUILD/tidy/ and lists what to check, largest first.
"""
import json
import re
import shutil
import sys
from collections import defaultdict
from pathlib import Path


def sources_of(entry: dict[str, str]) -> list[Path]:
    file = Path(entry["file"])
    if file.parent.name != "Unity":
        return [file.resolve()]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', file.read_text())]


def main(build: Path, wanted: set[Path]) -> None:
    entries: list[dict[str, str]] = json.loads((build / "compile_commands.json").read_text())
    members: dict[str, list[Path]] = defaultdict(list)
    commands: dict[str, dict[str, str]] = {}
    for entry in entries:
        target = re.search(r"CMakeFiles/([^/]+)\.dir/", entry["command"])
        for source in sources_of(entry):
            if target and source in wanted:
                wanted.remove(source)
                # The static analyser looks into included sources only under this name.
                name = f"UnifiedSource-{target[1]}{source.suffix}"
                members[name].append(source)
                commands[name] = entry

    folder = build / "tidy"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name in sorted(members, key=lambda name: -len(members[name])):
        unit, entry = folder / name, commands[name]
        unit.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in members[name]))
        command = entry["command"].replace(entry["file"], str(unit))
        entries.append({**entry, "file": str(unit), "command": command})
        print(unit)
    (folder / "compile_commands.json").write_text(json.dumps(entries))
    # For a source outside the build, clang-tidy borrows a neighbour's flags.
    for source in sorted(wanted):
        print(source)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), {Path(name).resolve() for name in sys.argv[2:]})
