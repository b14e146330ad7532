"""Evens out gunicorn's workers.

A connection stays with whichever worker accepted it, so one may have a long queue while another has room.
"""

from multiprocessing.sharedctypes import RawArray
from typing import Any

_A_QUEUE = 6
"""More than one browser asks for at once."""


class Balance:
    """Its methods are gunicorn's hooks of the same names."""

    def __init__(self, workers: int) -> None:
        self._connections = RawArray("i", workers)

    def pre_fork(self, arbiter: Any, worker: Any) -> None:
        taken = {other.place for other in arbiter.WORKERS.values()}
        worker.place = next((place for place in range(len(self._connections)) if place not in taken), 0)
        self._connections[worker.place] = 0

    def pre_request(self, worker: Any, request: Any) -> None:
        """A worker with a queue and more than its share lets this client go, once it is answered."""
        held = self._connections[worker.place] = worker.nr_conns
        at_work = held - len(getattr(worker, "keepalived_conns", ()))
        if at_work > _A_QUEUE and held > min(self._connections) + 2:
            request.force_close()
