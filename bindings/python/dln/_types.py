"""The types that arguments take, and their checks."""

import math
from collections.abc import Callable
from enum import IntEnum
from os import PathLike
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Path: TypeAlias = str | PathLike[str]

#: A name, a number, or "*" for the whole boundary.
Boundary: TypeAlias = str | int

#: field(t, points), where `points` has a row for each point. It returns an array with a row for
#: each point, or a tuple with an array or a number for each component, or one value for all.
Field: TypeAlias = Callable[[float, Array], ArrayLike | tuple[ArrayLike, ...]]

Choice = TypeVar("Choice", bound=IntEnum)


def choose(choices: type[Choice], choice: Choice | str) -> Choice:
    """A member of an enumeration, given as itself or by name."""
    if isinstance(choice, choices):
        return choice
    if isinstance(choice, str) and choice.upper() in choices.__members__:
        return choices[choice.upper()]
    names = ", ".join(repr(name.lower()) for name in choices.__members__)
    raise ArgumentError(f"{choice!r} is not a {choices.__name__}; choose from {names}")


def reals(name: str, values: object) -> Array:
    """A contiguous array of doubles, which is `values` itself if possible."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        found = "None" if values is None else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {found}")
    return np.require(array, np.float64, ("C_CONTIGUOUS", "ALIGNED"))


def shaped(name: str, values: object, shape: tuple[int, ...]) -> Array:
    """Like reals(), but refuses what the library's check of the length would miss: a transpose."""
    array = reals(name, values)
    if array.shape == shape or (array.ndim <= 1 and array.size == math.prod(shape)):
        return array
    raise ArgumentError(f"{name} has shape {array.shape}, but must have {shape}")


def rows(name: str, values: object, width: int) -> Array:
    """Like reals(), for any number of rows of `width` values."""
    array = reals(name, values)
    if array.ndim > 2 or (array.ndim == 2 and array.shape[1] != width):
        raise ArgumentError(f"{name} has shape {array.shape}, but must have (n, {width})")
    return array


def integers(name: str, values: ArrayLike, dtype: type[np.signedinteger[Any]]) -> NDArray[Any]:
    """A contiguous array of `dtype` that holds exactly `values`."""
    array = np.asarray(values)
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    converted = np.require(array, dtype, ("C_CONTIGUOUS", "ALIGNED"))
    if not np.array_equal(converted, array):
        raise ArgumentError(f"{name} holds a number that does not fit {converted.dtype}")
    return converted
