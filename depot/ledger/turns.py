"""Signers of one depot wait in line, outside the database.

The chain's lock alone keeps the history right. The line keeps it quick and fair: those who arrive during one
commit share the next, and nobody is left to SQLite, which makes a waiting writer sleep and try again.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Condition, Event
from typing import Any, Generic, TypeVar

from sqlalchemy.orm import Session

Job = TypeVar("Job")

_LINGER_S = 0.005


class WaitingLine(Generic[Job]):
    """The threads of one process. Whoever finds nobody at work does the jobs of all who wait."""

    def __init__(self) -> None:
        self._guard = Condition()
        self._expected = 0
        self._waiting: dict[Event, Job] = {}
        self._at_work: Event | None = None

    def join(self, job: Job, work: Callable[[Sequence[Job]], None]) -> None:
        """Returns once this thread's `work`, or another's that took the job, has ended."""
        called = Event()
        with self._guard:
            self._waiting[called] = job
            if len(self._waiting) >= self._expected:
                self._guard.notify()
            if self._at_work is None:
                self._call_next()
        called.wait()
        if self._at_work is not called:
            return
        taken = self._gather()
        try:
            work(list(taken.values()))
        finally:
            with self._guard:
                self._expected = len(taken) + len(self._waiting)
                self._call_next()
            for each in taken:
                each.set()

    def _gather(self) -> dict[Event, Job]:
        """In a rush, lingers while others keep coming: much of the cost is per commit, not per job."""
        with self._guard:
            seen = 0
            while seen < len(self._waiting) < self._expected:
                seen = len(self._waiting)
                self._guard.wait(_LINGER_S)
            taken, self._waiting = self._waiting, {}
        return taken

    def _call_next(self) -> None:
        self._at_work = next(iter(self._waiting), None)
        if self._at_work:
            self._at_work.set()


_lines: dict[tuple[Path, int], WaitingLine[Any]] = {}


def line_of(home_path: Path, depot_id: int) -> WaitingLine[Any]:
    return _lines.setdefault((home_path, depot_id), WaitingLine())


@contextmanager
def turn_to_write(session: Session, home_path: Path) -> Iterator[None]:
    """For SQLite. PostgreSQL keeps its own line, and on Windows the server is one process."""
    with ExitStack() as held:
        if sys.platform != "win32" and _needs_turn(session):
            import fcntl

            with suppress(OSError):
                fcntl.flock(held.enter_context((home_path / "signing.lock").open("ab", 0)), fcntl.LOCK_EX)
        yield


def _needs_turn(session: Session) -> bool:
    """A session that has written holds SQLite's one write lock, so all the others are waiting for it."""
    return session.get_bind().dialect.name == "sqlite" and not session.connection().connection.in_transaction
