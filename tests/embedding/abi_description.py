"""Describes the built library for abidiff. Run as a program, it rewrites the baseline."""

import os

import header
from workspace import HERE, run

BASELINE = HERE / "abi-baseline.xml"
# Unnamed enumerations appear in no signature, so abidiff does not see them.
CONSTANTS_BASELINE = HERE / "abi-constants.txt"


def describe_library():
    return run("abidw", "--headers-dir", header.HEADER.parent, "--drop-private-types",
               "--exported-interfaces-only", "--drop-undefined-syms", "--no-architecture",
               "--no-corpus-path", "--no-comp-dir-path", "--no-elf-needed", "--no-show-locs",
               "--short-locs", "--type-id-style", "hash", os.environ["CRANE_DESCRIBED_LIBRARY"])


def constants():
    return sorted(line for line in header.description()
                  if line.startswith("constant") and not line.startswith("constant version "))


if __name__ == "__main__":
    BASELINE.write_text(describe_library())
    CONSTANTS_BASELINE.write_text("\n".join(constants()) + "\n")
