"""Puts the shared library into the wheel.

It is built with CMake, unless the environment's CRANE_PLANNER_LIBRARY names one that is built.
"""

import os
import runpy
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
LIBRARY_NAME = runpy.run_path(str(HERE / "crane_planner" / "_version.py"))["LIBRARY_NAME"]


def build_library(folder: str) -> Path:
    root = HERE.parent.parent.parent
    if not (root / "core" / "CMakeLists.txt").is_file():
        raise SystemExit("The library's sources are missing: build within the whole repository.")
    if shutil.which("cmake") is None:
        raise SystemExit("Building the library needs CMake 3.21, Eigen 3.4 and a C++20 compiler.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "-S", root, "-B", folder, "-DCRANE_BUILD_DEMOS=OFF"], check=True)
    build = ["--build", folder, "--config", "Release", "--target", "crane_planner", "-j", jobs]
    subprocess.run(["cmake", *build], check=True)
    return next(Path(folder).rglob(LIBRARY_NAME))


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = HERE if self.editable_mode else Path(self.build_lib)
        with tempfile.TemporaryDirectory() as folder:
            library = os.environ.get("CRANE_PLANNER_LIBRARY") or build_library(folder)
            shutil.copy(library, package / "crane_planner" / LIBRARY_NAME)


setup(
    cmdclass={"build_py": BuildWithLibrary},
    # The library is loaded with ctypes, so one wheel serves every Python on its platform.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
