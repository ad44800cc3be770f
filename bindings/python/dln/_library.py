"""Finds and loads libdln."""

import ctypes
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

_BUNDLED = Path(__file__).with_name("libdln.so")
PATH = os.environ.get("DLN_LIBRARY") or (str(_BUNDLED) if _BUNDLED.exists() else "libdln.so.1")

try:
    _library = ctypes.CDLL(PATH)
except OSError as error:
    raise ImportError(
        f"cannot load libdln ({error}); install the wheel, or set DLN_LIBRARY to libdln.so's path"
    ) from None


class CFunction(Protocol):
    argtypes: Sequence[Any]

    def __call__(self, *arguments: Any) -> Any: ...


def bind(name: str, result: Any, *parameters: Any) -> CFunction:
    """The library's function `name`, with its prototype."""
    try:
        function = _library[name]
    except AttributeError:
        raise ImportError(f"{PATH} lacks {name}; it is older than this package") from None
    function.restype = result
    function.argtypes = parameters
    return function
