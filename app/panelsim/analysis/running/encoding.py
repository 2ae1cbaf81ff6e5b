"""Results as bytes: a line of JSON, and then the arrays. Unlike a pickle, reading them runs no code."""

import dataclasses
import json
import math
import sys
from typing import Any

import numpy as np

_NUMBERS = "biuf"  # the kinds of dtype


def encode(value: object) -> bytes:
    """Of numbers, text, bytes, arrays, lists, tuples, dicts, and panelsim's dataclasses and named tuples."""
    data = bytearray()

    def span(content: bytes) -> list[int]:
        data.extend(content)
        return [len(data) - len(content), len(data)]

    def tree(item: Any) -> Any:
        if isinstance(item, np.generic) and item.dtype.kind in _NUMBERS:
            return ["scalar", item.dtype.str, item.item()]
        if isinstance(item, np.ndarray) and item.dtype.kind in _NUMBERS:
            return ["array", item.dtype.str, item.shape, *span(item.tobytes())]
        if item is None or isinstance(item, str | int | float):
            return item
        if isinstance(item, bytes):
            return ["bytes", *span(item)]
        if isinstance(item, dict):
            return ["dict", *([tree(key), tree(each)] for key, each in item.items())]
        if (kind := type(item)) in (list, tuple):
            return [kind.__name__, *map(tree, item)]
        values = [tree(getattr(item, name)) for name in _field_names(kind)]
        return ["record", kind.__module__, kind.__name__, *values]

    return json.dumps(tree(value), separators=(",", ":")).encode() + b"\n" + data


def decode(encoded: bytes) -> Any:
    """Raises ValueError for what `encode` did not make."""
    text, _, data = encoded.partition(b"\n")

    def value(tree: Any) -> Any:
        match tree:
            case ["scalar", dtype, number]:
                return _number_type(dtype).type(number)
            case ["array", dtype, shape, start, _]:
                return np.frombuffer(data, _number_type(dtype), math.prod(shape), start).reshape(shape).copy()
            case ["bytes", start, end]:
                return data[start:end]
            case ["dict", *pairs]:
                return {value(key): value(each) for key, each in pairs}
            case ["list", *items]:
                return list(map(value, items))
            case ["tuple", *items]:
                return tuple(map(value, items))
            case ["record", module, name, *items]:
                return _record(vars(sys.modules[module])[name], list(map(value, items)))
            case None | str() | int() | float():
                return tree
        raise ValueError("unknown kind of value")

    try:
        return value(json.loads(text))
    except (TypeError, LookupError, OverflowError, RecursionError) as error:
        raise ValueError(f"not a result: {error}") from error


def _number_type(name: str) -> np.dtype[Any]:
    dtype = np.dtype(name)
    if dtype.kind not in _NUMBERS:
        raise ValueError(f"{name} is no type of number")
    return dtype


def _field_names(kind: Any) -> list[str]:
    if isinstance(kind, type) and kind.__module__.startswith("panelsim."):
        if dataclasses.is_dataclass(kind):
            return [field.name for field in dataclasses.fields(kind)]
        if issubclass(kind, tuple) and hasattr(kind, "_fields"):
            return list(kind._fields)
    raise TypeError(f"{kind} cannot be part of a result; make it a dataclass")


def _record(kind: Any, values: list[Any]) -> Any:
    """Not even its constructor runs."""
    fields = dict(zip(_field_names(kind), values, strict=True))
    if issubclass(kind, tuple):
        return tuple.__new__(kind, values)
    record = object.__new__(kind)
    for name, value in fields.items():
        object.__setattr__(record, name, value)
    return record
