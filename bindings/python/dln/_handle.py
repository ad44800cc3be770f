"""What all objects of the library share: ownership of a handle, and calls on it."""

import ctypes
import operator
import os
import weakref
from collections.abc import Callable
from typing import Any, NoReturn, Self

import numpy as np

from ._callbacks import Callback
from ._enums import Status
from ._errors import ArgumentError, Error
from ._gate import Gate
from ._library import CFunction

_INTEGER_BITS = {ctypes.c_int32: 32, ctypes.c_int64: 64}


class Handle:
    """Owns a handle of the library until it is closed or collected, in any order."""

    def _create(
        self, gate: Gate, create: CFunction, destroy: CFunction, *arguments: object
    ) -> None:
        self._gate = gate
        self._callbacks: dict[object, Callback | None] = {}
        self._pointer = ctypes.c_void_p()
        try:
            self._invoke(create, *arguments, self._pointer)
        finally:
            if self._pointer.value is not None:
                self._finalizer = weakref.finalize(self, gate.destroy, destroy, self._pointer.value)
                # The host's own exit handlers may still want the object.
                self._finalizer.atexit = False

    def close(self) -> None:
        """Releases the handle now. Objects that were made from this one go on working."""
        with self._gate.lock:
            self._pointer.value = None
            self._finalizer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    def _invoke(self, function: CFunction, *arguments: object) -> None:
        pairs = zip(arguments, function.argtypes, strict=True)
        self._gate.call(function, [_to_c(argument, ctype) for argument, ctype in pairs])

    def _call(self, function: CFunction, *arguments: object) -> None:
        """Calls a function whose first parameter is this handle."""
        self._invoke(function, self, *arguments)

    def _get(self, function: CFunction, *arguments: object) -> Any:
        """Like _call(), and returns the outputs that follow `arguments`: one, or a tuple."""
        outputs = [pointer._type_() for pointer in function.argtypes[1 + len(arguments) :]]
        with self._gate.lock:  # A string is only valid until the next call.
            self._call(function, *arguments, *outputs)
            values = [_from_c(output.value) for output in outputs]
        return values[0] if len(values) == 1 else tuple(values)

    def _fill(self, function: CFunction, shape: int | tuple[int, ...], *arguments: object) -> Any:
        """Like _call(), and returns the array that the function's last parameter receives."""
        array = np.empty(shape, function.argtypes[-1]._type_)
        self._call(function, *arguments, array.size, array)
        return array

    def _set_callback(
        self,
        slot: object,
        setter: CFunction,
        entry_point: Any,
        function: Callable[..., object] | None,
        *arguments: object,
    ) -> None:
        """Installs or removes a callback, and keeps it alive in place of the one in `slot`."""
        callback = None if function is None else Callback(self._gate, function)
        pair = (type(entry_point)(), None) if callback is None else (entry_point, callback.key)
        self._call(setter, *arguments, *pair)
        self._callbacks[slot] = callback


def _to_c(argument: Any, ctype: Any) -> object:
    """Converts an argument, refusing what ctypes would silently cut short."""
    if isinstance(argument, Handle):
        if argument._pointer.value is None:
            raise Error(f"this {type(argument).__name__} is closed", Status.ERROR_STATE)
        return argument._pointer
    if ctype is ctypes.c_double:
        return float(argument)
    if bits := _INTEGER_BITS.get(ctype):
        number = operator.index(argument)
        if not -(1 << bits - 1) <= number < 1 << bits - 1:
            raise ArgumentError(f"{number} does not fit an integer of {bits} bits")
        return number
    if ctype is ctypes.c_char_p:
        is_name = isinstance(argument, str)
        text = argument.encode(errors="surrogateescape") if is_name else os.fsencode(argument)
        if b"\0" in text:
            raise ArgumentError(f"{argument!r} holds a null character")
        return text
    if isinstance(argument, np.ndarray):
        return argument.ctypes.data_as(ctype)
    return argument


def _from_c(value: object) -> object:
    return value.decode(errors="surrogateescape") if isinstance(value, bytes) else value


def require(name: str, argument: object, kind: type[Handle]) -> None:
    """C cannot tell one kind of handle from another, so every handle that is passed comes here."""
    if not isinstance(argument, kind):
        raise TypeError(f"{name} must be a dln.{kind.__name__}, not {type(argument).__name__}")
