"""Derives the search and state tables afresh from the records, and compares them with what is stored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from sqlalchemy import Column, ColumnElement, Float, select
from sqlalchemy.orm import Session

from depot.ledger.forms import all_forms, read_entry
from depot.ledger.indexing import describe, terms_of
from depot.ledger.tables import Document, DocumentRow, Record, Term
from depot.proof.breaks import Break, first_of
from depot.proof.evidence import file_break
from depot.storage.base import Base
from depot.storage.rows import table_of, values_of
from depot.text import text

Rows = dict[type[Base], list[tuple[Any, ...]]]

_DISAGREES = text(
    "the table {table} does not agree with the document's records",
    "таблица {table} не совпадает с записями документа",
)
_STRAY = text(
    "the table {table} has a row for {id}, which no record opens",
    "в таблице {table} есть строка документа {id}, которого нет в записях",
)
_ID_SPACE = 16**8
_TERM = ("kind", "key", "depot_id", "number")


def state_break(session: Session, depot_id: int, numbers: range, records: Sequence[Record]) -> Break | None:
    """For the documents that these records open, each with all its later records."""
    documents: dict[str, list[Record]] = {each.id: [] for each in records if each.id == each.document_id}
    later = select(Record).where(Record.document_id.in_(documents), Record.number >= numbers.stop)
    for record in (*records, *sorted(session.scalars(later), key=lambda each: each.number)):
        if record.document_id in documents:
            documents[record.document_id].append(record)
    stored = _stored(session, depot_id, numbers)
    return first_of(_document_break(session, each, stored[key]) for key, each in documents.items())


def stray_break(session: Session, part: int, parts: int) -> Break | None:
    """Looks, in one part of all ids, for rows that no record accounts for. They belong to no depot."""
    opening = select(Record.id).where(
        Record.id == Document.id,
        Record.document_id == Document.id,
        Record.depot_id == Document.depot_id,
        Record.number == Document.number,
    )
    owners: dict[type[Base], Any] = {Document: (Document.id, opening)}
    for table in _row_tables():
        owners[table] = table.document_id, select(Document.id).where(Document.id == table.document_id)
    for checked, (column, owner) in owners.items():
        strays = select(column).where(*_share(column, part, parts), ~owner.exists())
        if (stray := session.scalar(strays.limit(1))) is not None:
            return Break(cause=_STRAY.fill(table=checked.__tablename__, id=repr(stray)[:50]), in_chain=False)
    return None


def _document_break(session: Session, records: list[Record], stored: Rows) -> Break | None:
    first, entries = records[0], [read_entry(record) for record in records]
    summary = all_forms()[first.form].summarise(entries)
    due: Rows = defaultdict(list)
    due[Document] = [_values(describe(entries, summary))]
    due[Term] = [(kind, key, first.depot_id, first.number) for kind, key in terms_of(entries, summary)]
    for row in summary.rows:
        due[type(row)].append(_values(row))
    for table in (*due, *(table for table in stored if table not in due)):
        if not _same(due[table], stored[table]):
            return Break.at(first, _DISAGREES.fill(table=table.__tablename__), in_chain=False)
    return file_break(session, records, summary.rows)


def _stored(session: Session, depot_id: int, numbers: range) -> dict[str, Rows]:
    found: dict[str, Rows] = defaultdict(lambda: defaultdict(list))
    among = Document.depot_id == depot_id, Document.number.between(numbers[0], numbers[-1])
    connection = session.connection()
    for row in connection.execute(select(Document.id, *_columns(Document)).where(*among)).all():
        found[row[0]][Document].append(row[1:])
    for table in _row_tables():
        rows = select(table.document_id, *_columns(table)).where(
            table.document_id.in_(select(Document.id).where(*among))
        )
        for values in map(tuple, connection.execute(rows).all()):
            found[values[0]][table].append(values[1:])
    return found


def _same(due: list[tuple[Any, ...]], stored: list[tuple[Any, ...]]) -> bool:
    try:
        return len(due) == len(stored) and set(due) == set(stored)
    except TypeError:
        # A JSON column cannot be hashed.
        return all(row in stored for row in due)


def _values(row: Base) -> tuple[Any, ...]:
    """As they would read back."""
    values = values_of(row)
    values.pop("document_id", None)
    for name in _float_columns(type(row)):
        values[name] = values[name] and float(values[name])
    return tuple(values.values())


@cache
def _float_columns(table: type[Base]) -> list[str]:
    return [column.key for column in table_of(table).c if isinstance(column.type, Float)]


def _columns(table: type[Base]) -> list[Column[Any]]:
    if table is Term:
        return [table_of(Term).c[name] for name in _TERM]
    return [column for column in table_of(table).c if column.key != "document_id"]


def _row_tables() -> Iterable[type[DocumentRow]]:
    return dict.fromkeys([Term, *(table for form in all_forms().values() for table in form.tables)])


def _share(column: ColumnElement[str], part: int, parts: int) -> list[ColumnElement[bool]]:
    """The first and last parts are open-ended, so that together they leave out no text."""
    low, high = (f"{_ID_SPACE * edge // parts:08x}" for edge in (part, part + 1))
    return [*([column >= low] if part else []), *([column < high] if part + 1 < parts else [])]
