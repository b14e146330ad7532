"""Reads documents and checks who may read them. A document is a first record and all that follow it."""

import re
from functools import lru_cache

from sqlalchemy import ColumnElement, Select, Text, and_, cast, false, or_, select, true
from sqlalchemy.orm import Session

from depot.errors import Forbidden, NotFound
from depot.ledger.forms import RECORD_ID, Entry, Payload, all_forms, read_entry
from depot.ledger.models import Document, Record, Term
from depot.ledger.search.planner import has_row
from depot.reference.fleet.entries import entries_of_depot
from depot.reference.staff.models import JoinedDriver, Person
from depot.reference.staff.railway_auditors import audits_railway
from depot.reference.staff.roles import Role
from depot.storage.long_lists import among_given
from depot.storage.rows import plain_rows
from depot.storage.sharing import TAKING_PART, railway_of
from depot.text import text

_MOST_IN_STATE = 100
_PERSON_KEY = cast(Person.id, Text)
_RECORDS_OF_MANY = select(Record).where(among_given(Record.document_id, "ids")).order_by(Record.number)


def forms_open_to(person: Person) -> list[str]:
    return [
        key for key, form in all_forms().items() if person.has_role(Role.AUDITOR, Role.HEAD, *form.readers)
    ]


def names(person: Person) -> ColumnElement[bool]:
    """The SQL condition that a document names this person or is signed by them."""
    return (
        select(Term.document_id)
        .where(Term.document_id == Document.id, Term.kind == "person", Term.key == str(person.id))
        .exists()
    )


def names_as_visitor(
    people: Select[int] | list[int], document: type[Document] = Document
) -> ColumnElement[bool]:
    """The SQL condition that a document has a typed name that was joined to one of these people."""
    joined = select(JoinedDriver.key).where(
        JoinedDriver.depot_id == Term.depot_id, JoinedDriver.person_id.in_(people)
    )
    terms = (
        select(Term.key).where(Term.document_id == document.id, Term.kind == "visitor").correlate_except(Term)
    )
    return has_row(terms.where(Term.key.in_(joined.correlate(Term))))


@lru_cache(maxsize=256)
def names_depot(depot_id: int, document: type[Document] = Document) -> ColumnElement[bool]:
    """The SQL condition that a document names this depot's locomotive, or one of its people."""
    people = select(Person.id).where(Person.depot_id == depot_id).correlate(None)
    terms = select(Term.key).where(Term.document_id == document.id).correlate_except(Term)
    # As an expression, or SQLite looks up each of the staff in the document instead of its crew in the staff.
    is_staff = (Term.key + "").in_(people.with_only_columns(_PERSON_KEY))
    return or_(
        document.locomotive_id.in_(entries_of_depot(depot_id)),
        has_row(terms.where(Term.kind == "person", is_staff)),
        names_as_visitor(people, document),
    )


def concerns_depot(depot_id: int) -> list[ColumnElement[bool]]:
    """The SQL conditions that a document is this depot's, or is shared with it and names it."""
    return [
        Document.depot_id.in_(railway_of(depot_id)),
        or_(Document.depot_id == depot_id, names_depot(depot_id)),
    ]


def shared_forms(person: Person) -> dict[str, ColumnElement[bool]]:
    """The forms that this person reads in other depots that take part, each with its condition."""
    if audits_railway(person):
        return dict.fromkeys(all_forms(), true())
    forms = [all_forms()[key] for key in forms_open_to(person) if person.depot.takes_part]
    return {form.key: form.shared_with(person) for form in forms if form.shared_with}


def readable_by(person: Person) -> ColumnElement[bool]:
    own = and_(Document.depot_id == person.depot_id, Document.form.in_(forms_open_to(person)))
    shared = [and_(Document.form == key, condition) for key, condition in shared_forms(person).items()]
    return or_(own, and_(Document.depot_id.in_(TAKING_PART), or_(false(), *shared)), names(person))


def open_document(session: Session, reader: Person, document_id: str, form: str | None = None) -> Document:
    """Finds a document for a reader. A forbidden one raises NotFound, so its existence is not revealed."""
    if re.fullmatch(RECORD_ID, document_id):
        document = session.scalar(select(Document).where(Document.id == document_id, readable_by(reader)))
        if document is not None and form in (None, document.form):
            return document
    raise NotFound


def require_own_depot(person: Person, *depot_ids: int) -> None:
    """Refuses an act that only the named depots' people may do, although others read its document."""
    if person.depot_id not in depot_ids:
        raise Forbidden(
            text(
                "This belongs to another depot, and only its staff may do that.",
                "Это относится к другому депо: сделать это могут только его работники.",
            )
        )


def open_record(session: Session, reader: Person, record_id: str) -> tuple[Record, Document]:
    record = session.get(Record, record_id) if re.fullmatch(RECORD_ID, record_id) else None
    if record is None:
        raise NotFound
    return record, open_document(session, reader, record.document_id)


def records_of(session: Session, document_id: str) -> list[Record]:
    return list(
        session.scalars(select(Record).where(Record.document_id == document_id).order_by(Record.number))
    )


def entries_of(session: Session, document_id: str) -> list[Entry[Payload]]:
    return [read_entry(record) for record in records_of(session, document_id)]


def records_of_many(session: Session, document_ids: list[str]) -> list[list[Record]]:
    """Reads many documents' records by one query, in the order of the ids."""
    found: dict[str, list[Record]] = {document_id: [] for document_id in document_ids}
    for record in plain_rows(session, Record, _RECORDS_OF_MANY, {"ids": document_ids}) if found else ():
        found[record.document_id].append(record)
    return list(found.values())


def entries_of_many(session: Session, document_ids: list[str]) -> list[list[Entry[Payload]]]:
    return [[read_entry(record) for record in records] for records in records_of_many(session, document_ids)]


def document_by_access_code(session: Session, code: str) -> Document:
    query = select(Document).join(Record, Record.id == Document.id).where(Record.access_code == code)
    if re.fullmatch(r"[\w-]{1,64}", code) and (document := session.scalar(query)):
        return document
    raise NotFound


def documents_in(session: Session, depot_id: int, form: str, *states: str) -> list[Document]:
    """Newest first. Those of a form that is shared include other depots' that name this one."""
    return list(session.scalars(_in_states(depot_id, form, states)))


@lru_cache(maxsize=256)
def _in_states(depot_id: int, form: str, states: tuple[str, ...]) -> Select[Document]:
    """Every page asks for its alerts, and building this query takes longer than running it."""
    whose = concerns_depot(depot_id) if all_forms()[form].shared_with else [Document.depot_id == depot_id]
    ids = select(Document.id).where(*whose, Document.form == form, Document.state.in_(states)).correlate(None)
    # Sorting apart stops SQLite from choosing the index that scans the depot's whole history.
    query = (
        select(Document)
        .where(Document.id.in_(ids))
        .order_by(Document.opened_at.desc(), Document.number.desc())
    )
    return query.limit(_MOST_IN_STATE)
