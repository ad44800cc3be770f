"""Python functions as C callbacks.

Each type of callback has one C entry point, which lives as long as the module, and `user` is a
key that finds the Python function. So the library never holds a pointer that could dangle.
Functions get copies of the library's arrays, which they are free to keep or change.
"""

import ctypes
import itertools
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _capi
from ._enums import CallbackResult, LogLevel
from ._errors import ArgumentError
from ._gate import Gate
from ._types import Array, reals, shaped

_Function = Callable[..., Any]

_keys = itertools.count(1)
_callbacks: "weakref.WeakValueDictionary[int, Callback]" = weakref.WeakValueDictionary()


class Callback:
    """A function that the library can reach for as long as this object lives."""

    def __init__(self, gate: Gate, function: _Function) -> None:
        if not callable(function):
            raise TypeError(f"a callback must be a function, not {type(function).__name__}")
        self.gate = gate
        self.function = function
        self.key = next(_keys)
        _callbacks[self.key] = self
        gate.has_callbacks = True


def _entry_point(prototype: Any, adapter: Callable[..., None]) -> Any:
    def enter(*arguments: Any) -> CallbackResult:
        callback = _callbacks.get(arguments[-1])
        if callback is None:
            return CallbackResult.STOP
        return callback.gate.call_back(adapter, callback.function, *arguments[:-1])

    return prototype(enter)


def _read(pointer: Any, *shape: int) -> Array:
    array = np.empty(shape)
    ctypes.memmove(array.ctypes.data, pointer, array.nbytes)
    return array


def _write(pointer: Any, array: Array) -> None:
    ctypes.memmove(pointer, array.ctypes.data, array.nbytes)


def _store_field(result: object, values: Array, dimension: int) -> None:
    name = "the field's result"
    n, components = values.shape
    if isinstance(result, tuple):
        if len(result) != components:
            raise ArgumentError(f"{name} has {len(result)} components, but must have {components}")
        for column, component in enumerate(result):
            _store_field(component, values[:, column : column + 1], dimension)
        return
    array = reals(name, result)
    if array.shape in ((), (components,), (n, components)):
        values[:] = array
    elif array.size == values.size and array.shape in ((n,), (n, dimension, dimension)):
        values[:] = array.reshape(values.shape)
    else:
        raise ArgumentError(f"{name} has shape {array.shape}, but must have {values.shape}")


def _field(
    field: _Function, t: float, n: int, dimension: int, points: Any, components: int, values: Any
) -> None:
    result = np.empty((n, components))
    _store_field(field(t, _read(points, n, dimension)), result, dimension)
    _write(values, result)


def _backward_euler(solve: _Function, t: float, k: float, n: int, y_old: Any, y: Any) -> None:
    _write(y, shaped("the solver's result", solve(t, k, _read(y_old, n), _read(y, n)), (n,)))


def _rhs(rhs: _Function, t: float, n: int, y: Any, f: Any) -> None:
    _write(f, shaped("the right-hand side", rhs(t, _read(y, n)), (n,)))


def _jacobian(jacobian: _Function, t: float, n: int, y: Any, columns: Any) -> None:
    matrix = shaped("the Jacobian", jacobian(t, _read(y, n)), (n, n))
    _write(columns, matrix.reshape(n, n).ravel(order="F"))


def _norm(norm: _Function, n: int, y: Any, result: Any) -> None:
    result[0] = float(norm(_read(y, n)))


def _controller(
    judge: _Function, t: float, k: float, estimate: float, norm: float, accept: Any, next_k: Any
) -> None:
    accepted, size = judge(t, k, estimate, norm)
    accept[0], next_k[0] = bool(accepted), float(size)


def _log(log: _Function, level: int, message: bytes) -> None:
    log(LogLevel(level), message.decode(errors="replace"))


FIELD = _entry_point(_capi.dln_field_fn, _field)
BACKWARD_EULER = _entry_point(_capi.dln_backward_euler_fn, _backward_euler)
RHS = _entry_point(_capi.dln_rhs_fn, _rhs)
JACOBIAN = _entry_point(_capi.dln_jacobian_fn, _jacobian)
NORM = _entry_point(_capi.dln_norm_fn, _norm)
CONTROLLER = _entry_point(_capi.dln_controller_fn, _controller)
LOG = _entry_point(_capi.dln_log_fn, _log)
