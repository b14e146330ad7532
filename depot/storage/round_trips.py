"""Spares PostgreSQL the round trips that say nothing: each costs about as much as a query."""

from functools import partial
from time import monotonic
from typing import Any

from sqlalchemy import Connection, Dialect, Engine, event
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.exc import InvalidatePoolError
from sqlalchemy.pool import ConnectionPoolEntry

_TRUSTED_FOR_S = 0.1
_IDLE = 0
"""libpq's status of a connection outside a transaction."""


def spare_round_trips(engine: Engine) -> Engine:
    event.listen(engine, "checkin", _note_idle)
    event.listen(engine, "checkout", partial(_ping_if_idle, engine.dialect))
    event.listen(engine, "before_cursor_execute", _begin_at_first_write)
    return engine


def _note_idle(_connection: object, entry: ConnectionPoolEntry) -> None:
    entry.info["idle_since"] = monotonic()


def _ping_if_idle(
    dialect: Dialect, connection: DBAPIConnection, entry: ConnectionPoolEntry, _proxy: object
) -> None:
    """The database may have restarted meanwhile."""
    if monotonic() - entry.info.get("idle_since", monotonic()) > _TRUSTED_FOR_S:
        try:
            dialect.do_ping(connection)
        except dialect.loaded_dbapi.Error as error:
            raise InvalidatePoolError from error


def _begin_at_first_write(connection: Connection, cursor: Any, statement: str, *_details: object) -> None:
    """As on SQLite. Outside a snapshot, a read that takes no lock sees the same with no transaction."""
    driver = cursor.connection
    if driver.pgconn.transaction_status == _IDLE:
        only_reads = statement.startswith("SELECT") and " FOR UPDATE" not in statement
        alone = only_reads and "isolation_level" not in connection.get_execution_options()
        if driver.autocommit != alone:
            driver.autocommit = alone
