"""Who signed what on many documents at once, and the threads that lead from one document to others."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.audit.tables import ReviewRow
from depot.fleet.tables import Locomotive
from depot.ledger.box import locomotives_named, words_in
from depot.ledger.documents import readable_by
from depot.ledger.forms import Entry, Payload, payload_type
from depot.ledger.tables import Document, Record, Term
from depot.routes.tables import RunRow
from depot.search_keys import search_words, spellings
from depot.staff.tables import Person
from depot.storage.reference import listed
from depot.text import Text

_MOST_NAMESAKES = 6
_MOST_RELATED = 20


@dataclass(frozen=True)
class Step:
    title: Text
    at: datetime
    signer_name: str
    reason: str | None


def steps_of(session: Session, document_ids: Collection[str]) -> dict[str, list[Step]]:
    """By one query that reads no payload."""
    steps: dict[str, list[Step]] = {document_id: [] for document_id in document_ids}
    query = select(
        *(Record.document_id, Record.form, Record.kind, Record.payload_version),
        *(Record.signed_time, Record.server_time, Record.signer_name, Record.reason),
    ).where(Record.document_id.in_(steps))
    for row in session.execute(query.order_by(Record.number)):
        title = payload_type(row.form, row.kind, row.payload_version).title
        steps[row.document_id].append(
            Step(title, row.signed_time or row.server_time, row.signer_name, row.reason)
        )
    return steps


def subjects_in(session: Session, reader: Person, typed: str) -> list[tuple[str, str | int, str]]:
    """The timelines that the words in the box may mean: kind, key and name."""
    words, depot_id = words_in(typed), reader.depot_id
    found: list[tuple[str, str | int, str]] = []
    for kind in ("train", "wagon") if len(words) == 1 else ():
        query = select(Term.key).where(Term.depot_id == depot_id, Term.kind == kind)
        key = session.scalar(query.where(Term.key.in_(spellings(words[0]))).limit(1))
        found += [(kind, key, key)] if key else []
    locomotives: list[Locomotive] = locomotives_named(session, depot_id, typed)
    found += [("locomotive", each.id, each.label) for each in locomotives]
    if words and words[0].isalpha():
        starts = [tuple(spellings(word)) for word in words]
        for person in listed(session, Person, depot_id, retired=True):
            name = search_words(person.name)
            if all(any(part.startswith(start) for part in name) for start in starts):
                found.append(("person", person.id, person.name))
    return found[:_MOST_NAMESAKES]


def related(session: Session, reader: Person, entries: Sequence[Entry[Payload]]) -> list[Document]:
    """The documents that this one names, and the route sheets and review notes that name it."""
    document_id = entries[0].record.id
    ids = {getattr(entry.payload, name, None) for entry in entries for name in ("test_id", "subject_id")}
    for query in (
        select(RunRow.certificate_id).where(RunRow.document_id == document_id),
        select(RunRow.document_id).where(RunRow.certificate_id == document_id),
        select(ReviewRow.document_id).where(ReviewRow.subject_id == document_id),
    ):
        ids.update(session.scalars(query.limit(_MOST_RELATED)))
    found = select(Document).where(Document.id.in_(ids - {None}), readable_by(reader))
    return sorted(session.scalars(found), key=lambda document: document.number)
