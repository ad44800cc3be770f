"""Time that a hypervisor gave to other machines while ours had work, as Linux counts it."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

# A core that is taken away holds up the other too, so two lose more by it than one.
TOLERABLE_SHARE = 0.02


def stolen_seconds() -> float:
    """Since the machine started, summed over its cores."""
    steal_column = 8
    return int(Path("/proc/stat").read_text().split()[steal_column]) / os.sysconf("SC_CLK_TCK")


class StealMeter:
    def __init__(self) -> None:
        self._start, self._stolen = time.monotonic(), stolen_seconds()

    def share(self) -> float:
        """Of the wall time since this meter was made."""
        return (stolen_seconds() - self._stolen) / (time.monotonic() - self._start)


def least_disturbed(trial: Callable[[], T], count: int) -> list[T]:
    """`count` trials out of up to twice as many, chosen by stolen time and never by result."""
    trials: list[tuple[float, T]] = []
    while len(trials) < 2 * count and sum(share <= TOLERABLE_SHARE for share, _ in trials) < count:
        meter = StealMeter()
        result = trial()
        trials.append((meter.share(), result))
    return [result for _, result in sorted(trials, key=lambda entry: entry[0])[:count]]
