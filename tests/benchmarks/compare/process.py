"""Runs one program at a time, under limits on its wall time and resident memory."""

import math
import os
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
POLL_SECONDS = 0.1


class BenchmarkError(Exception):
    """A row cannot be measured; the message says why."""


@dataclass(frozen=True)
class Limits:
    seconds: float = math.inf
    memory_bytes: float = math.inf


UNLIMITED = Limits()


@dataclass(frozen=True)
class Outcome:
    output: str
    wall_seconds: float
    cpu_seconds: float
    ended_at: float  # On the clock of time.monotonic(), which all processes share.
    limit: str | None  # The limit that stopped the program, if one did.


def say(message: str) -> None:
    print(f"libdln: {message}", file=sys.stderr, flush=True)


def run(
    command: Sequence[object],
    limits: Limits = UNLIMITED,
    environment: Mapping[str, str] | None = None,
) -> Outcome:
    """Captures standard output and passes standard error on. A failure raises BenchmarkError."""
    words = [str(word) for word in command]
    say(shlex.join(words))
    cpu_before, start = _children_cpu_seconds(), time.monotonic()
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        try:
            child = subprocess.Popen(
                words, stdout=output, env={**os.environ, **(environment or {})}, process_group=0
            )
        except OSError as error:
            raise BenchmarkError(f"cannot run {words[0]}: {error.strerror}") from error
        try:
            limit = _watch(child, start, limits)
            ended_at = time.monotonic()
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
                child.wait()
        output.seek(0)
        text = output.read()
    if limit is None and child.returncode != 0:
        sys.stderr.write(text[-2000:])
        raise BenchmarkError(f"{Path(words[0]).name} ended with status {child.returncode}")
    return Outcome(text, ended_at - start, _children_cpu_seconds() - cpu_before, ended_at, limit)


def shell_function(*call: object) -> str:
    """Calls a function of scripts/lib, in the foreground because sudo may ask for a password."""
    script = 'source "$0/common.sh"; source "$0/venv.sh"; "$@"'
    words = [str(word) for word in call]
    command = ["bash", "-c", script, str(ROOT / "scripts/lib"), *words]
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode != 0:
        raise BenchmarkError(f"'{shlex.join(words)}' failed")
    return result.stdout.strip()


def _watch(child: "subprocess.Popen[bytes]", start: float, limits: Limits) -> str | None:
    # Resident memory is polled because a limit on address space would also count idle stacks.
    while True:
        try:
            child.wait(None if limits == UNLIMITED else POLL_SECONDS)
            return None
        except subprocess.TimeoutExpired:
            if time.monotonic() - start > limits.seconds:
                return "time limit"
            pages = int(Path(f"/proc/{child.pid}/statm").read_text().split()[1])
            if pages * resource.getpagesize() > limits.memory_bytes:
                return "memory limit"


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
