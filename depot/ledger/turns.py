"""Signers of one depot wait in line, outside the database.

The chain's lock alone keeps the history right. The line keeps it quick and fair: SQLite makes a waiting
writer sleep and try again, so newcomers overtake it, and threads that compute while their neighbour holds
the lock take the interpreter from it.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Lock

from sqlalchemy.orm import Session

_LONGEST_WAIT_S = 2
_turns: defaultdict[tuple[Path, int], Lock] = defaultdict(Lock)


@contextmanager
def turn_in_process(session: Session, home_path: Path, depot_id: int) -> Iterator[None]:
    """After a long wait it goes ahead: whoever has the turn may be waiting for a row that this one holds."""
    turn = _turns[home_path, depot_id]
    taken = not _is_writing_sqlite(session) and turn.acquire(timeout=_LONGEST_WAIT_S)
    try:
        yield
    finally:
        if taken:
            turn.release()


@contextmanager
def turn_among_processes(session: Session, home_path: Path) -> Iterator[None]:
    """For SQLite. PostgreSQL keeps its own line, and on Windows the server is one process."""
    with ExitStack() as held:
        if sys.platform != "win32" and _is_sqlite(session) and not _is_writing_sqlite(session):
            import fcntl

            with suppress(OSError):
                fcntl.flock(held.enter_context((home_path / "signing.lock").open("ab", 0)), fcntl.LOCK_EX)
        yield


def _is_sqlite(session: Session) -> bool:
    return session.get_bind().dialect.name == "sqlite"


def _is_writing_sqlite(session: Session) -> bool:
    """Such a session has the database's one write lock, so all the others are waiting for it."""
    return _is_sqlite(session) and bool(session.connection().connection.in_transaction)
