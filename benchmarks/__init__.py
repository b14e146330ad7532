"""Speed measurements: `./run bench [NAME...]`. Each module here has `measure() -> Iterable[Measurement]`."""

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil
from pathlib import Path


@dataclass(frozen=True)
class Measurement:
    name: str
    value: float
    unit: str
    method: str
    at_least: float | None = None
    at_most: float | None = None
    """With neither bound, the figure is only reported."""

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def cpu_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several runs in process time, which other work on the machine disturbs least."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def p95_ms(seconds: Sequence[float]) -> float:
    return 1000 * sorted(seconds)[ceil(0.95 * len(seconds)) - 1]


def scaled(size: int) -> int:
    """DEPOT_BENCH_SCALE=0.01 makes a quick trial, which proves nothing about the targets."""
    return max(1, round(size * float(os.environ.get("DEPOT_BENCH_SCALE", 1))))


def scratch_folder() -> Path:
    """On the checkout's disk by default: a temporary folder may be in memory, where a sync is free."""
    folder = Path(os.environ.get("DEPOT_BENCH_FOLDER") or Path(__file__).parent.parent / ".bench")
    folder.mkdir(parents=True, exist_ok=True)
    return folder
