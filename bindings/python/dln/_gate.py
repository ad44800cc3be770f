"""The crossing between Python and C, in both directions.

An exception cannot travel through C. One that is raised in a callback, or by a signal handler
while the library runs, waits at the gate until the library has returned.
"""

import atexit
import signal
import threading
import weakref
from collections.abc import Callable, Sequence
from functools import partial
from types import FrameType
from typing import Any

from . import _capi
from ._enums import CallbackResult, Status
from ._errors import ArgumentError, Error, Retry
from ._library import CFunction

_Handler = Callable[[int, FrameType | None], Any]

# The signals whose handlers commonly raise.
_SIGNALS = (signal.SIGALRM, signal.SIGTERM, signal.SIGINT)
_SECONDS_TO_WAIT_AT_EXIT = 30

_gates: "weakref.WeakSet[Gate]" = weakref.WeakSet()
_exiting = threading.Event()


class Gate:
    """Admits one thread at a time to a context and the handles made from it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.has_callbacks = False
        self._pending: BaseException | None = None
        self._in_user_code = False
        self._orphans: list[tuple[CFunction, int]] = []
        _gates.add(self)

    def call(self, function: CFunction, arguments: Sequence[object]) -> None:
        """Calls a C function that returns a status, and raises whatever went wrong."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if _exiting.is_set() and not on_main_thread:
            raise SystemExit
        handlers: dict[int, _Handler] = {}
        with self.lock:
            self._destroy_orphans()
            was_in_user_code = self._in_user_code
            try:
                self._in_user_code, self._pending = False, None
                if self.has_callbacks and on_main_thread:
                    self._divert_signals(handlers)
                status = function(*arguments)
            finally:
                self._in_user_code = was_in_user_code
                for number, handler in handlers.items():
                    signal.signal(number, handler)
            if self._pending is not None:
                raise self._take_pending()
            if status != Status.OK:
                kind = ArgumentError if status == Status.ERROR_ARGUMENT else Error
                raise kind(_capi.dln_get_last_error().decode(errors="replace"), Status(status))

    def call_back(self, function: Callable[..., None], *arguments: object) -> CallbackResult:
        """Runs Python code for the library. It never raises."""
        try:
            try:
                self._in_user_code = True
                if self._pending is None:
                    function(*arguments)
            finally:
                self._in_user_code = False
        except Retry:
            return CallbackResult.RETRY
        except BaseException as error:
            self._pending = error
        return CallbackResult.OK if self._pending is None else CallbackResult.STOP

    def destroy(self, function: CFunction, address: int) -> None:
        """Destroys a handle, or leaves that to the next call if another thread is inside.

        The garbage collector may do this on any thread, so it must not wait.
        """
        self._orphans.append((function, address))
        if self.lock.acquire(blocking=False):
            try:
                self._destroy_orphans()
            finally:
                self.lock.release()

    def _destroy_orphans(self) -> None:
        while self._orphans:
            function, address = self._orphans.pop()
            function(address)

    def _take_pending(self) -> BaseException:
        pending, self._pending = self._pending, None
        assert pending is not None
        return pending

    def _divert_signals(self, handlers: dict[int, _Handler]) -> None:
        # Python runs a handler on entering the next callback, before any `try` can catch what it
        # raises. ctypes would then drop the exception and hand the library an undefined result.
        for number in _SIGNALS:
            handler = signal.getsignal(number)
            if callable(handler):
                handlers[number] = handler
                signal.signal(number, partial(self._handle_signal, handler))

    def _handle_signal(self, handler: _Handler, number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            if self._in_user_code:
                raise
            self._pending = error


@atexit.register
def _wait_for_daemon_threads() -> None:
    # Python kills daemon threads where they stand, which aborts the process if that is in C++.
    _exiting.set()
    for gate in list(_gates):
        gate.lock.acquire(timeout=_SECONDS_TO_WAIT_AT_EXIT)
