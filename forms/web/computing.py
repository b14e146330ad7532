"""Traction runs take turns."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from depot.errors import Throttled
from depot.text import text

_WAIT_S = 2
_one_run_at_a_time = Lock()


@contextmanager
def turn_to_compute() -> Iterator[None]:
    """Runs must not take every thread of a worker from those who are signing."""
    if not _one_run_at_a_time.acquire(timeout=_WAIT_S):
        raise Throttled(
            text("Another run is being computed. Try again.", "Идёт другой расчёт. Повторите запрос.")
        )
    try:
        yield
    finally:
        _one_run_at_a_time.release()
