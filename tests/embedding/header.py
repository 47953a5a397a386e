"""The ABI as the C compiler sees crane_planner.h, in lines that a binding can print too.

    constant NAME VALUE
    struct NAME SIZE
    field STRUCT NAME OFFSET SIZE KIND
    call NAME RESULT-KIND ARGUMENT-KINDS...

Names are lower case, without underscores and without "crane".
"""

import re
import tempfile
from pathlib import Path

from workspace import ROOT, run

HEADER = ROOT / "include" / "crane_planner.h"
_CODE = re.sub(r"/\*.*?\*/", "", HEADER.read_text(), flags=re.S)
_KINDS = {"void": "void", "double": "double", "char": "byte", "uint32_t": "uint32",
          "uint64_t": "uint64", "crane_status": "int32", "crane_obstacle_id": "uint64"}


def plain(name):
    return name.lower().replace("_", "")


def short(name):
    return plain(name).removeprefix("crane")


def _kind(declaration):
    return "pointer" if "*" in declaration else _KINDS[declaration.split()[0]]


def _calls():
    for result, name, arguments in re.findall(r"^CRANE_API (.*?)(\w+)\(([^)]*)\);", _CODE, re.M):
        kinds = ["pointer" if "[" in argument else _kind(argument)
                 for argument in arguments.split(",") if argument != "void"]
        yield " ".join(["call", short(name), _kind(result), *kinds])


def _print_statements():
    for name in ["CRANE_VERSION", *re.findall(r"(CRANE_\w+) = ", _CODE)]:
        yield f'printf("constant {short(name)} %d\\n", {name});'
    for struct, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", _CODE, re.S):
        yield f'printf("struct {short(struct)} %zu\\n", sizeof({struct}));'
        for declaration in body.split(";")[:-1]:
            for field in re.findall(r"(\w+)(?:\[\w+\])*(?:,|$)", declaration):
                yield (f'printf("field {short(struct)} {plain(field)} %zu %zu {_kind(declaration)}'
                       f'\\n", offsetof({struct}, {field}), sizeof((({struct} *)0)->{field}));')


def description():
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "describe.c"), Path(folder, "describe")
        source.write_text("#include <stddef.h>\n#include <stdio.h>\nint main(void) {\n"
                          + "\n".join(_print_statements()) + "\n}\n")
        run("cc", "-include", HEADER, source, "-o", program)
        return {*run(program).splitlines(), *_calls()}


# What the header puts before the members of each of a binding's enumerations.
ENUM_PREFIXES = {"Method": "method", "UpAxis": "up", "Shape": "shape", "RequestFlags": "request",
                 "ResultFlags": "result", "Verdict": "verdict", "Exemptions": "exempt",
                 "Cause": "cause", "DriverState": "driver", "OutputFlags": "output",
                 "CraneType": "type", "Member": "on"}


def of_binding(output):
    """Reads a binding's own names, where constants are "member ENUMERATION NAME VALUE"."""
    lines = set()
    for line in output.splitlines():
        if line.startswith("member"):
            _, enumeration, name, value = line.split()
            # The header has no name for an empty set of flags.
            if plain(name) == "none" and enumeration != "Cause":
                continue
            line = f"constant {ENUM_PREFIXES.get(enumeration, '')}{name} {value}"
        lines.add(line.lower().replace("_", ""))
    return lines
