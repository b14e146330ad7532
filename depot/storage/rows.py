"""Reads and writes mapped objects with plain statements: in bulk, tracking costs more than the SQL."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from pydantic_core import to_json
from sqlalchemy import Connection, Insert, Select, Table, TextClause, TypeDecorator, event, text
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


class Backlog:
    """Rows that are inserted together, just before the connection's next statement of any kind.

    A commit is no statement: whoever adds rows must run one before it.
    """

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._rows: dict[type[Base], list[dict[str, Any]]] = {}
        event.listen(connection, "before_execute", self._insert)

    def add(self, table: type[Base], rows: Iterable[dict[str, Any]]) -> None:
        self._rows.setdefault(table, []).extend(rows)

    def _insert(self, *_next_statement: object) -> None:
        if not self._rows:
            return
        tables = {table: self._rows[table] for table in sorted(self._rows, key=_place)}
        self._rows = {}
        if self._connection.dialect.name == "postgresql":
            # One statement, since each is a round trip.
            given = {table.__tablename__: _as_json(table, rows) for table, rows in tables.items()}
            self._connection.execute(_joined(tuple(given)), given)
        else:
            for table, rows in tables.items():
                self._connection.execute(_insert_into(table), rows)


@cache
def _place(mapped: type[Base]) -> int:
    """After the tables that it refers to."""
    return Base.metadata.sorted_tables.index(table_of(mapped))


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
