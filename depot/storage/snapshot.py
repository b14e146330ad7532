"""Reads the database as it stood at one moment, without holding up those who write."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, Engine
from sqlalchemy.orm import Session


@contextmanager
def frozen(engine: Engine) -> Iterator[Connection]:
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


@contextmanager
def snapshot(engine: Engine) -> Iterator[Session]:
    with frozen(engine) as connection, Session(connection, autoflush=False) as session:
        yield session
