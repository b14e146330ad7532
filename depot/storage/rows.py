"""Writes mapped objects with plain statements: in signing, the unit of work costs more than the SQL."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sqlalchemy import Connection, Insert, Table

from depot.storage.base import Base


def table_of(mapped: type[Base]) -> Table:
    return Base.metadata.tables[mapped.__tablename__]


def values_of(row: Base) -> dict[str, Any]:
    """Every column; one that was not given has its default."""
    given = vars(row)
    return {
        name: default if (value := given.get(name)) is None else value
        for name, default in _defaults(type(row))
    }


@cache
def insert_into(mapped: type[Base]) -> Insert:
    return table_of(mapped).insert()


def insert_rows(connection: Connection, rows: Sequence[Base]) -> None:
    """Of one table. The objects do not join a session."""
    if rows:
        connection.execute(insert_into(type(rows[0])), [values_of(row) for row in rows])


@cache
def _defaults(mapped: type[Base]) -> list[tuple[str, object]]:
    return [(column.key, getattr(column.default, "arg", None)) for column in table_of(mapped).c]
