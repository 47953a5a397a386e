"""Turns dataclasses into C structs and back. Each field is annotated with its C type."""

import ctypes
import dataclasses
import operator
from functools import cache
from typing import Any, ClassVar, TypeVar, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike, NDArray

T = TypeVar("T")


class Items(tuple[Any, ...]):
    """The value of a pointer to an array, as opposed to a pointer to one struct."""


def _c_type(annotation: Any) -> Any:
    arguments = get_args(annotation)
    return _c_type(arguments[0]) if get_origin(annotation) is ClassVar else arguments[1]


@cache
def layout(kind: type) -> Any:
    """The C struct of a dataclass: struct_size, and then its fields. Padding is a ClassVar."""
    fields = [(name, _c_type(annotation)) for name, annotation in kind.__annotations__.items()]
    members = {"_fields_": [("struct_size", ctypes.c_uint32), *fields], "kind": kind}
    return type(kind.__name__, (ctypes.Structure,), members)


def blank(kind: type) -> Any:
    """A C struct for the library to fill."""
    return layout(kind)(ctypes.sizeof(layout(kind)))


def _text(value: Any, name: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name} is {value!r}; it must be a string")
    if "\0" in value:
        raise ValueError(f"{name} is {value!r}; it must not hold a NUL")
    return value.encode()


def c_value(value: Any, c_type: Any, name: str) -> Any:
    """Checks what ctypes would let through: it pads short arrays and wraps large integers."""
    if issubclass(c_type, ctypes.Array):
        if not hasattr(value, "__len__") or len(value) != c_type._length_:
            raise ValueError(f"{name} is {value!r}; it must hold {c_type._length_} values")
        return c_type(*(c_value(v, c_type._type_, f"{name}[{i}]") for i, v in enumerate(value)))
    if c_type is ctypes.c_void_p:
        return None if value is None else value.ctypes.data
    if c_type is ctypes.c_char_p:
        return None if value is None else _text(value, name)
    if issubclass(c_type, ctypes.Structure):
        return to_c(value, c_type.kind)
    if hasattr(c_type, "contents"):
        # ctypes keeps what is pointed to alive along with the struct that points to it.
        if isinstance(value, Items):
            return c_value(value, c_type._type_ * len(value), name) if value else c_type()
        return c_type() if value is None else c_type(c_value(value, c_type._type_, name))
    try:
        number = c_type(value).value
    except TypeError:
        wanted = "a number" if c_type is ctypes.c_double else "an integer"
        raise TypeError(f"{name} is {value!r}; it must be {wanted}") from None
    if c_type is not ctypes.c_double and number != operator.index(value):
        raise ValueError(f"{name} is {value}; it must be between 0 and {c_type(-1).value}")
    return number


def doubles(values: Any, count: int, name: str) -> Any:
    """An array argument; None stays a null pointer."""
    return None if values is None else c_value(values, ctypes.c_double * count, name)


def rows_of(values: ArrayLike, columns: int, dtype: type, name: str) -> NDArray[Any]:
    given = np.asarray(values)
    if given.shape == (0,):
        given = given.reshape(0, columns)
    if given.ndim != 2 or given.shape[1] != columns:
        raise ValueError(f"{name} has the shape {given.shape}; it must have {columns} columns")
    rows: NDArray[Any] = np.require(given, dtype, ["C", "ALIGNED"])
    if dtype is np.uint32 and not np.array_equal(rows, given):
        raise ValueError(f"{name} must hold whole numbers from 0 to {2**32 - 1}")
    return rows


def to_c(value: Any, kind: type | None = None) -> Any:
    """The struct points into the NumPy arrays of `value`, which the caller must keep alive."""
    if kind is not None and not isinstance(value, kind):
        raise TypeError(f"expected a {kind.__name__}, not {type(value).__name__}")
    struct = blank(kind or type(value))
    for name, c_type in struct._fields_[1:]:
        setattr(struct, name, c_value(getattr(value, name), c_type, name))
    return struct


def to_c_array(values: list[Any], kind: type) -> tuple[Any, int, int]:
    """The array, its count and its stride."""
    array = (layout(kind) * len(values))(*(to_c(value, kind) for value in values))
    return array, len(values), ctypes.sizeof(layout(kind))


def _tuple_of(array: Any) -> tuple[Any, ...]:
    return tuple(map(_tuple_of, array) if issubclass(array._type_, ctypes.Array) else array[:])


@cache
def _converters(kind: type) -> dict[str, Any]:
    """Worked out once, as a driver's output is converted in every frame."""
    converters = {}
    for field in dataclasses.fields(kind):
        python_type, c_type = get_args(field.type)
        converters[field.name] = _tuple_of if issubclass(c_type, ctypes.Array) else python_type
    return converters


def from_c(struct: Any, kind: type[T]) -> T:
    converters = _converters(struct.kind)
    return kind(**{name: convert(getattr(struct, name)) for name, convert in converters.items()})


def record_array(kind: type, shape: tuple[int, ...]) -> np.recarray[Any, Any]:
    return np.zeros(shape, np.dtype(layout(kind))).view(np.recarray)
