"""Reads and writes mapped objects with plain statements: in bulk, tracking costs more than the SQL."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from pydantic_core import to_json
from sqlalchemy import Connection, Insert, Select, Table, TextClause, TypeDecorator, text
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.orm import Session

from depot.storage.base import Base

Row = TypeVar("Row", bound=Base)

_DIALECT = DefaultDialect()


def table_of(mapped: type[Base]) -> Table:
    return Base.metadata.tables[mapped.__tablename__]


def values_of(row: Base) -> dict[str, Any]:
    """Every column; one that was not given has its default."""
    given = vars(row)
    return {
        name: default if (value := given.get(name)) is None else value
        for name, default in _defaults(type(row))
    }


def plain_rows(
    session: Session, mapped: type[Row], query: Select[Row], given: Mapping[str, object]
) -> list[Row]:
    """Objects that the session does not track, for rows that are only read."""
    found = session.connection().execute(query, given)
    names, new = list(found.keys()), mapped.__mapper__.class_manager.new_instance
    rows = []
    for values in found.all():
        rows.append(row := new())
        vars(row).update(zip(names, values, strict=True))
    return rows


def insert_at_once(connection: Connection, tables: Mapping[type[Base], Sequence[Mapping[str, Any]]]) -> None:
    """One statement on PostgreSQL, where each is a round trip. Elsewhere, table by table in this order."""
    if connection.dialect.name != "postgresql":
        for table, rows in tables.items():
            connection.execute(_insert_into(table), rows)
        return
    given = {table.__tablename__: _as_json(table, rows) for table, rows in tables.items()}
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


def _as_json(mapped: type[Base], rows: Sequence[Mapping[str, Any]]) -> str:
    if converted := _converted(mapped):
        rows = [
            {**row, **{name: kind.process_bind_param(row[name], _DIALECT) for name, kind in converted}}
            for row in rows
        ]
    return to_json(rows).decode()


@cache
def _converted(mapped: type[Base]) -> list[tuple[str, TypeDecorator[Any]]]:
    return [
        (column.key, column.type) for column in table_of(mapped).c if isinstance(column.type, TypeDecorator)
    ]


@cache
def _defaults(mapped: type[Base]) -> list[tuple[str, object]]:
    return [(column.key, getattr(column.default, "arg", None)) for column in table_of(mapped).c]
