"""Writes mapped objects with plain statements: in signing, the unit of work costs more than the SQL."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from sqlalchemy import Connection, Insert, Table, TextClause, text
from sqlalchemy.engine.default import DefaultDialect

from depot.storage.base import Base, ExactNumber, UtcTime

_TIME, _EXACT, _DIALECT = UtcTime(), ExactNumber(), DefaultDialect()


def table_of(mapped: type[Base]) -> Table:
    return Base.metadata.tables[mapped.__tablename__]


def values_of(row: Base) -> dict[str, Any]:
    """Every column; one that was not given has its default."""
    given = vars(row)
    return {
        name: default if (value := given.get(name)) is None else value
        for name, default in _defaults(type(row))
    }


def insert_at_once(connection: Connection, tables: Mapping[type[Base], Sequence[Mapping[str, Any]]]) -> None:
    """One statement on PostgreSQL, where each is a round trip. Elsewhere, table by table in this order."""
    if connection.dialect.name != "postgresql":
        for table, rows in tables.items():
            connection.execute(_insert_into(table), rows)
        return
    given = {
        table.__tablename__: json.dumps(rows, default=_as_stored, ensure_ascii=False)
        for table, rows in tables.items()
    }
    connection.execute(_joined(tuple(given)), given)


@cache
def _insert_into(mapped: type[Base]) -> Insert:
    return table_of(mapped).insert()


@cache
def _joined(names: tuple[str, ...]) -> TextClause:
    inserts = [
        f"into_{name} AS (INSERT INTO {name} "
        f"SELECT * FROM json_populate_recordset(CAST(NULL AS {name}), CAST(:{name} AS json)))"
        for name in names
    ]
    return text(f"WITH {', '.join(inserts)} SELECT")


def _as_stored(value: object) -> str:
    """What the column types of `base` would send."""
    if isinstance(value, datetime):
        return str(_TIME.process_bind_param(value, _DIALECT))
    if isinstance(value, Decimal):
        return str(_EXACT.process_bind_param(value, _DIALECT))
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"a {type(value).__name__} cannot be stored with a record")


@cache
def _defaults(mapped: type[Base]) -> list[tuple[str, object]]:
    return [(column.key, getattr(column.default, "arg", None)) for column in table_of(mapped).c]
