"""Connects to PostgreSQL with a limit on every wait, so that a silent peer cannot hang a server."""

from functools import partial
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from psycopg.pq import TransactionStatus
from sqlalchemy import URL, Engine, event

Result = TypeVar("Result")

_CLIENT_DEFAULTS = {
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "25000",
    # Without it, the driver gives bytes for the text of a database that has no encoding.
    "client_encoding": "utf8",
}
# A connection's options could carry these, but poolers refuse them. An administrator's own value stands.
# Compiling a query, or starting parallel workers for it, takes longer than a page's queries run.
# The stock cost of a random read is a spinning disk's, and has a page scan a table of the whole history.
_LIMIT_SESSION = """
SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
    ('jit', 'off'),
    ('max_parallel_workers_per_gather', '0'),
    ('random_page_cost', '1.1'),
    ('lock_timeout', '5s'),
    ('idle_in_transaction_session_timeout', '10min'),
    ('tcp_keepalives_idle', '10'),
    ('tcp_keepalives_interval', '5'),
    ('tcp_keepalives_count', '3')
) AS limits (name, wanted) USING (name) WHERE source = 'default'
"""


class _Connection(psycopg.Connection[Any]):
    """Gives up on an answer. TCP's limits miss a frozen database or proxy, whose host still acknowledges."""

    answer_within_s: float

    def wait(self, gen: PQGen[Result], interval: float = 0.1, timeout: float | None = None) -> Result:
        try:
            return super().wait(gen, interval, timeout or self.answer_within_s)
        except psycopg.OperationalError:
            # The answer may still come, so the connection can never be used again.
            if self.info.transaction_status == TransactionStatus.ACTIVE:
                self.close()
            raise

    def rollback(self) -> None:
        """Commits instead if nothing was written or locked, which is the same to the data.

        The driver drops its prepared statements at a rollback, and planning them is half of a page's SQL.
        """
        is_sound = self.info.transaction_status == TransactionStatus.INTRANS
        if is_sound and self.execute("SELECT txid_current_if_assigned()").fetchone() == (None,):
            self.commit()
        else:
            super().rollback()


def with_client_defaults(url: URL) -> URL:
    return url.set(drivername="postgresql+psycopg", query={**_CLIENT_DEFAULTS, **url.query})


def limit_waits(engine: Engine, answer_within_s: float) -> None:
    event.listen(engine, "do_connect", partial(_connect, answer_within_s))


def _connect(
    answer_within_s: float, _dialect: object, _record: object, arguments: list[Any], options: dict[str, Any]
) -> _Connection:
    connection = _Connection.connect(*arguments, **options)
    connection.answer_within_s = answer_within_s
    try:
        connection.execute(_LIMIT_SESSION)
        connection.commit()
    except BaseException:
        connection.close()
        raise
    return connection
