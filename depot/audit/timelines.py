"""All that happened to one train, wagon, locomotive or person, in order of time."""

from dataclasses import dataclass
from datetime import datetime, tzinfo
from itertools import chain
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.audit.answers import cut_out_note
from depot.audit.happenings import Happening, happenings_of, unmarked_movements
from depot.audit.search import AuditSearch
from depot.common.search_keys import search_key, search_words, spellings, train_spellings
from depot.documents.vu45.cut_outs import cut_outs
from depot.ledger.documents import entries_of_many
from depot.ledger.forms import Entries
from depot.ledger.models import Document, Term
from depot.ledger.search.finder import all_documents, find_documents
from depot.ledger.search.query_parser import locomotives_named, words_in
from depot.reference.staff.models import Person
from depot.storage.reference import listed
from depot.storage.sharing import railway_of
from depot.text import Text

_MOST_NAMESAKES = 6

_DOCUMENTS_ON_A_PAGE = 25


@dataclass(frozen=True)
class Step:
    document: Document
    happening: Happening
    notes: list[Text]


class Cut(NamedTuple):
    """Where one page ends and the next begins. The record's number parts those of one instant."""

    at: datetime
    number: int


@dataclass(frozen=True)
class Timeline:
    steps: list[Step]
    """Oldest first."""
    begins: Cut | None
    """None where nothing is earlier."""


def timeline(session: Session, reader: Person, search: AuditSearch, before: Cut | None) -> Timeline:
    """Gives the latest stretch of time, up to `before`, that holds about a page of documents.

    Pages are cut by time and not by document, so a long document's records each stand in their place.
    """
    zone = reader.depot.zone
    if before:
        search = _between(search, zone, None, before.at)
    begins = _page_start(session, reader, search, before)

    def is_on_page(first: Cut, last: Cut) -> bool:
        return (begins is None or last >= begins) and (before is None or first < before)

    found = all_documents(session, reader, _between(search, zone, begins.at, None) if begins else search)
    documents = [each for each in chain.from_iterable(found) if is_on_page(*_reach(each))]
    read = entries_of_many(session, [each.id for each in documents])
    steps = [
        step
        for document, entries in zip(documents, read, strict=True)
        for step in _steps(document, entries, search, zone)
        if is_on_page(place := Cut(step.happening.at, step.happening.record.number), place)
    ]
    return Timeline(sorted(steps, key=_order), begins)


def _reach(document: Document) -> tuple[Cut, Cut]:
    """The earliest and the latest place that a step of the document can have."""
    first, last = document.live_from or document.opened_at, document.live_until or document.changed_at
    return Cut(first, document.number), Cut(last, document.last_number)


def _order(step: Step) -> tuple[datetime, datetime, int]:
    """Stated times are whole minutes, so within a minute the order is that of signing."""
    record = step.happening.record
    return step.happening.at.replace(second=0, microsecond=0), record.signed_at, record.number


def _page_start(session: Session, reader: Person, search: AuditSearch, before: Cut | None) -> Cut | None:
    """The opening of the oldest document of a page that is at least half full. None for the last page."""
    opened: list[Cut] = []
    after: int | str | None = None
    while len(opened) <= _DOCUMENTS_ON_A_PAGE // 2:
        part = {"dated": "opened", "after": after, "limit": _DOCUMENTS_ON_A_PAGE}
        page = find_documents(session, reader, search.model_copy(update=part))
        places = (Cut(each.opened_at, each.number) for each in page.items)
        opened += [each for each in places if before is None or each < before]
        if (after := page.next) is None:
            return None
    return min(opened)


def _between(search: AuditSearch, zone: tzinfo, start: datetime | None, end: datetime | None) -> AuditSearch:
    """Moves the period's ends. Both count."""
    changed: dict[str, object] = {"dated": "live"}
    for name, moment in (("since", start), ("until", end)):
        if moment:
            local = moment.astimezone(zone)
            changed |= {name: local.date(), f"{name}_time": local.time()}
    return search.model_copy(update=changed)


def _steps(document: Document, entries: Entries, search: AuditSearch, zone: tzinfo) -> list[Step]:
    wagon = search.wagon_asked
    cuts = [each for each in cut_outs(entries) if wagon in (None, search_key(each.wagon))]
    return [
        Step(document, each, [cut_out_note(cut, zone) for cut in cuts if cut.record is each.record])
        for each in (*happenings_of(entries), *unmarked_movements(entries))
    ]


def subjects_in(session: Session, reader: Person, typed: str) -> list[tuple[str, str | int, str]]:
    """The timelines that the words in the box may mean: kind, key and name."""
    words, depot_id = words_in(typed), reader.depot_id
    found: list[tuple[str, str | int, str]] = []
    for kind in ("train", "wagon") if len(words) == 1 else ():
        keys = spellings(words[0])
        keys += [each for key in keys for each in train_spellings(key) if kind == "train"]
        query = select(Term.key).where(Term.depot_id.in_(railway_of(depot_id)), Term.kind == kind)
        key = session.scalar(query.where(Term.key.in_(keys)).limit(1))
        found += [(kind, key, key)] if key else []
    locomotives = dict.fromkeys(each.current for each in locomotives_named(session, depot_id, typed))
    found += [("locomotive", each.id, each.label) for each in locomotives]
    if words and words[0].isalpha():
        starts = [tuple(spellings(word)) for word in words]
        for person in listed(session, Person, depot_id, retired=True):
            name = search_words(person.name)
            if all(any(part.startswith(start) for part in name) for start in starts):
                found.append(("person", person.id, person.name))
    return found[:_MOST_NAMESAKES]
