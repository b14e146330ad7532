"""Speed measurements: `./run bench [NAME...]`. Each module here has `measure() -> Iterable[Measurement]`."""

import time
from collections.abc import Callable
from dataclasses import dataclass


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
