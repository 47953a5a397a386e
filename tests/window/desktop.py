"""Runs crane-demo on a display of its own, and uses it with a real mouse and keyboard."""

import json
import os
import queue
import struct
import subprocess
import tempfile
import threading
import time
from pathlib import Path

# Only a failing test waits this long: all waiting is for states that the program reports.
PATIENCE = 150  # s


class Desktop:
    """An Xvfb server whose pixels can be read."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._folder = tempfile.TemporaryDirectory()
        self._server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24", "-nolisten", "tcp",
             "-noreset", "-nocursor", "-fbdir", self._folder.name],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        number = self._server.stdout.readline().strip()
        if not number:
            raise RuntimeError("Xvfb did not start")
        self.environment = {**os.environ, "DISPLAY": f":{number}", "LIBGL_ALWAYS_SOFTWARE": "1"}
        self.environment.pop("WAYLAND_DISPLAY", None)

    def close(self) -> None:
        self._server.terminate()
        self._server.communicate()
        self._folder.cleanup()

    def xdotool(self, *words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def pixels(self) -> bytes:
        """Rows from the top; each pixel is blue, green, red and a spare byte."""
        dump = (Path(self._folder.name) / "Xvfb_screen0").read_bytes()
        header = struct.unpack(">25I", dump[:100])
        header_size, colour_count = header[0], header[19]
        return dump[header_size + 12 * colour_count:]

    def colour_at(self, pixel: list[float]) -> tuple[int, int, int]:
        offset = 4 * (round(pixel[1]) * self.width + round(pixel[0]))
        blue, green, red = self.pixels()[offset:offset + 3]
        return red, green, blue


class Demo:
    """crane-demo filling the desktop. `state` is the latest report read."""

    def __init__(self, program: str, desktop: Desktop, *arguments: str) -> None:
        self.desktop = desktop
        self.process = subprocess.Popen(
            [program, "--report", f"--width={desktop.width}", f"--height={desktop.height}",
             *arguments], env=desktop.environment, stdout=subprocess.PIPE, text=True)
        self.state: dict = {}
        self._lines: queue.Queue = queue.Queue()
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def _read(self) -> None:
        for line in self.process.stdout:
            self._lines.put(line)
        self._lines.put(None)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._reader.join()
        self.process.stdout.close()

    def wait_for(self, what: str, holds) -> dict:
        """Reads every frame's report until one satisfies `holds`."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            line = self._lines.get(timeout=PATIENCE)
            if line is None:
                raise AssertionError(f"crane-demo ended before {what}")
            self.state = json.loads(line)
            if holds(self.state):
                return self.state
        brief = {key: self.state.get(key) for key in ("frame", "activity", "problem", "load")}
        raise AssertionError(f"gave up waiting for {what}: {brief}")

    def frames(self, count: int) -> dict:
        """Lets frames pass that begin after now."""
        self.wait_for("the present", lambda _: self._lines.empty())
        last = self.state["frame"] + count
        return self.wait_for(f"{count} frames", lambda state: state["frame"] >= last)

    def point_at(self, pixel: list[float]) -> None:
        place = [round(pixel[0]), round(pixel[1])]
        self.desktop.xdotool("mousemove", *place)
        self.wait_for(f"the pointer at {place}", lambda state: state["pointer"] == place)

    def click(self, pixel: list[float], button: int = 1) -> None:
        self.point_at(pixel)
        self.desktop.xdotool("click", button)
        self.frames(3)

    def press(self, label: str) -> None:
        self.click(self.state["controls"][label])

    def drag(self, start: list[float], end: list[float], button: int = 1) -> None:
        self.point_at(start)
        self.desktop.xdotool("mousedown", button)
        self.frames(1)
        self.point_at(end)
        self.desktop.xdotool("mouseup", button)
        self.frames(2)

    def hold_key(self, name: str) -> None:
        """For a whole frame, as Dear ImGui 1.86 misses shorter presses."""
        for action in ("keydown", "keyup"):
            self.desktop.xdotool(action, name)
            self.frames(2)
