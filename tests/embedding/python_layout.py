"""Prints the ABI as the installed Python package declares it, in the form of header.py."""

import ctypes
import dataclasses
import enum

import crane_planner
from crane_planner._library import SIGNATURES, Error
from crane_planner._marshal import layout

KINDS = {None: "void", ctypes.c_double: "double", ctypes.c_char: "byte", ctypes.c_int32: "int32",
         ctypes.c_uint32: "uint32", ctypes.c_uint64: "uint64"}


def kind_of(c_type):
    if hasattr(c_type, "_length_"):
        return kind_of(c_type._type_)
    return KINDS.get(c_type, "pointer")


def print_struct(struct):
    print("struct", struct.__name__, ctypes.sizeof(struct))
    for name, c_type in struct._fields_:
        field = getattr(struct, name)
        print("field", struct.__name__, name, field.offset, field.size, kind_of(c_type))


major, minor, patch = map(int, crane_planner.__version__.split("."))
print("constant version", major * 1000000 + minor * 1000 + patch)
print_struct(Error)
for exported in map(vars(crane_planner).get, crane_planner.__all__):
    if dataclasses.is_dataclass(exported) and exported is not crane_planner.Progress:
        print_struct(layout(exported))
    elif isinstance(exported, enum.EnumMeta):
        for member_name, member in exported.__members__.items():
            print("member", exported.__name__, member_name, member.value)
for call, c_types in SIGNATURES.items():
    print("call", call, *map(kind_of, c_types))
