"""The library that this package is written for."""

import sys

__version__ = "1.1.0"

LIBRARY_NAME = {"win32": "crane_planner.dll", "darwin": "libcrane_planner.dylib"}.get(
    sys.platform, "libcrane_planner.so"
)
