"""Signers of one depot wait in line, outside the database.

The chain's lock alone keeps the history right. The line keeps it quick and fair: those who arrive during one
commit share the next, and nobody is left to SQLite, which makes a waiting writer sleep and try again.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Condition
from typing import Any, Generic, TypeVar

from sqlalchemy.orm import Session

Job = TypeVar("Job")
Take = Callable[[], list[Job]]
"""Gives all who are in line by now."""


class WaitingLine(Generic[Job]):
    """The threads of one process. Whoever finds nobody at work does the jobs of all who wait."""

    def __init__(self) -> None:
        self._changed = Condition()
        self._waiting: dict[object, Job] = {}
        self._taken: dict[object, Job] = {}
        self._at_work = False

    def join(self, job: Job, work: Callable[[Take[Job]], None]) -> None:
        """Returns once this thread's `work`, or another's that took the job, has ended."""
        ticket = object()

        def is_over() -> bool:
            return ticket not in self._waiting and ticket not in self._taken

        with self._changed:
            self._waiting[ticket] = job
            self._changed.wait_for(lambda: is_over() or not self._at_work)
            if is_over():
                return
            self._at_work = True
        try:
            work(self._take)
        finally:
            with self._changed:
                self._waiting.pop(ticket, None)
                self._taken, self._at_work = {}, False
                self._changed.notify_all()

    def _take(self) -> list[Job]:
        with self._changed:
            self._taken, self._waiting = self._waiting, {}
            return list(self._taken.values())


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
