"""Finds documents and records, newest first, paged by key."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Annotated, Generic, TypeVar

from pydantic import Field
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from depot.ledger.documents import readable_by
from depot.ledger.indexing import LONGEST_KEY
from depot.ledger.tables import Document, Record, Term
from depot.schema import Id, Line, Schema, Whole
from depot.search_keys import search_key, search_words
from depot.staff.tables import Person

Item = TypeVar("Item", Document, Record)
Day = Annotated[date, Field(ge=date(1970, 1, 1), le=date(2200, 1, 1))]

_LAST_LETTER = "\U0010ffff"


class Search(Schema):
    """Days are the depot's own, and both ends count. `after` is the `next` of the page before."""

    form: Line | None = None
    state: Line | None = None
    verdict: Line | None = None
    since: Day | None = None
    until: Day | None = None
    train: Line | None = None
    wagon: Line | None = None
    finding: Line | None = None
    text: Line | None = None
    locomotive_id: Id | None = None
    station_id: Id | None = None
    section_id: Id | None = None
    person_id: Id | None = None
    after: Id | None = None
    limit: Annotated[Whole, Field(ge=1, le=200)] = 50


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    next: int | None


def find_documents(session: Session, reader: Person, search: Search) -> Page[Document]:
    query = select(Document).where(*_conditions(reader, search)).order_by(Document.number.desc())
    if search.after:
        query = query.where(Document.number < search.after)
    return _page(list(session.scalars(query.limit(search.limit + 1))), search.limit)


def find_records(session: Session, reader: Person, search: Search) -> Page[Record]:
    """Every record of the documents that match."""
    query = (
        select(Record)
        .join(Document, Document.id == Record.document_id)
        .where(Record.depot_id == reader.depot_id, *_conditions(reader, search))
        .order_by(Record.number.desc())
    )
    if search.after:
        query = query.where(Record.number < search.after)
    return _page(list(session.scalars(query.limit(search.limit + 1))), search.limit)


def _page(found: list[Item], limit: int) -> Page[Item]:
    return Page(found[:limit], found[limit - 1].number if len(found) > limit else None)


def _conditions(reader: Person, search: Search) -> list[ColumnElement[bool]]:
    conditions = [Document.depot_id == reader.depot_id, readable_by(reader)]
    for column in ("form", "state", "verdict", "locomotive_id", "station_id", "section_id"):
        if (value := getattr(search, column)) is not None:
            conditions.append(getattr(Document, column) == value)
    if search.since:
        conditions.append(Document.opened_at >= datetime.combine(search.since, time(), reader.depot.zone))
    if search.until:
        day_after = search.until + timedelta(days=1)
        conditions.append(Document.opened_at < datetime.combine(day_after, time(), reader.depot.zone))
    exact = {
        "train": search.train and search_key(search.train),
        "wagon": search.wagon and search_key(search.wagon),
        "person": search.person_id and str(search.person_id),
        "finding": search.finding,
    }
    matches = [(kind, Term.key == key) for kind, key in exact.items() if key is not None]
    for word in search_words(search.text or ""):
        matches.append(("word", Term.key.between(word[:LONGEST_KEY], word[:LONGEST_KEY] + _LAST_LETTER)))
    for kind, match in matches:
        having = select(Term.number).where(Term.depot_id == reader.depot_id, Term.kind == kind, match)
        conditions.append(Document.number.in_(having))
    return conditions
