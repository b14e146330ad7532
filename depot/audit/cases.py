"""Finds lapses, a page at a time, each with its evidence and its review notes."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cache, partial
from typing import Literal

from sqlalchemy import and_, or_, select
from sqlalchemy.orm import Session

from depot.audit.candidates import logged_before_leaving, suspects
from depot.audit.lapses import CODES, Lapse
from depot.audit.log_lapses import log_lapses
from depot.audit.models import ReviewRow
from depot.audit.own_lapses import own_lapses
from depot.audit.trip_lapses import Lists, trip_lapses
from depot.common.schema import Id, ShortText
from depot.common.search_keys import train_digits
from depot.documents.forced_stop.payloads import ForcedStop
from depot.documents.trip_record.payloads import TripRecord
from depot.documents.tu3.models import SheetRow
from depot.documents.tu3.payloads import FORM_KEY as SHEET
from depot.documents.tu3.state import RouteSheet, sheet_of
from depot.documents.tu152.models import LogRow
from depot.documents.vu45.models import CertificateRow
from depot.errors import NotFound
from depot.ledger.documents import open_document, readable_by, shared_forms
from depot.ledger.models import Document
from depot.ledger.search.finder import Period, Search, find_documents
from depot.ledger.search.paging import After, Page, Scope
from depot.ledger.verify import genuine_entries
from depot.reference.fleet.entries import entries_by_locomotive
from depot.reference.fleet.models import Locomotive
from depot.reference.network.same_places import same_section
from depot.reference.staff.accounts import NamedPerson
from depot.reference.staff.models import JoinedDriver, Person
from depot.storage.keys import Keyring

_DOCUMENTS_ON_A_PAGE = 30
# How far from a trip a certificate that its sheet does not name is looked for.
_CERTIFIED_WITHIN = timedelta(days=1)


class CaseSearch(Period):
    """The period is that in which the document was opened."""

    code: ShortText | None = None
    reviewed: Literal["yes", "no"] | None = None
    locomotive_id: Id | None = None
    person_id: Id | None = None
    scope: Scope = "depot"
    after: After | None = None


@dataclass(frozen=True)
class Case:
    lapse: Lapse
    subject: Document
    evidence: list[Document]
    reviews: list[Document]
    """Oldest first. The last stands."""
    crew: Sequence[NamedPerson]
    """Of a route sheet."""


def find_cases(session: Session, keyring: Keyring, reader: Person, search: CaseSearch) -> Page[Case]:
    codes = [search.code] if search.code else CODES
    wanted = Search(**search.model_dump(exclude={"code", "reviewed"}), limit=_DOCUMENTS_ON_A_PAGE)
    page = find_documents(session, reader, wanted, lambda depot_id: suspects(depot_id, codes))
    cases = [
        case
        for case in cases_of(session, keyring, reader, page.items)
        if case.lapse.finding.code in codes and search.reviewed in (None, "yes" if case.reviews else "no")
    ]
    return Page(cases, page.next)


def open_case(session: Session, keyring: Keyring, reader: Person, subject_id: str, key: str) -> Case:
    subject = open_document(session, reader, subject_id)
    for case in cases_of(session, keyring, reader, [subject]):
        if case.lapse.key == key:
            return case
    raise NotFound


def cases_of(session: Session, keyring: Keyring, reader: Person, subjects: Sequence[Document]) -> list[Case]:
    """By a fixed number of queries. The reader is one to whom every form of their own depot is open."""
    subjects = [
        each for each in subjects if each.depot_id == reader.depot_id or each.form in shared_forms(reader)
    ]
    ids = [each.id for each in subjects]
    read = dict(zip(ids, genuine_entries(session, keyring, ids), strict=True))
    lapses = {each: own_lapses(entries) for each, entries in read.items()}
    sheets = [sheet_of(read[each.id]) for each in subjects if each.form == SHEET]
    certificates, logged = _certificates_near(session, sheets), _logged_near(session, sheets)
    others = list({each for near in (certificates, logged) for found in near.values() for each in found})
    read |= zip(others, genuine_entries(session, keyring, others), strict=True)
    zone, crews = reader.depot.zone, {sheet.id: sheet.crew for sheet in sheets}
    lists = Lists(zone, cache(partial(same_section, session)), _joined_drivers(session, sheets))
    crews |= {
        each: [*first.crew]
        for each in ids
        if isinstance(first := read[each][0].payload, TripRecord | ForcedStop)
    }
    for sheet in sheets:
        lapses[sheet.id] += log_lapses(sheet, [read[each] for each in logged[sheet.id]], zone)
        if sheet.id in certificates:
            lapses[sheet.id] += trip_lapses(sheet, [read[each] for each in certificates[sheet.id]], lists)
    notes = defaultdict(list)
    for row in session.scalars(select(ReviewRow).where(ReviewRow.subject_id.in_(ids))):
        notes[row.subject_id, row.lapse].append(row.document_id)
    named = {each for found in lapses.values() for lapse in found for each in lapse.evidence}
    named.update(each for found in notes.values() for each in found)
    shown = select(Document).where(Document.id.in_(named), readable_by(reader))
    documents = {
        each.id: each for each in session.scalars(shown.order_by(Document.opened_at, Document.number))
    }

    def among(wanted: Collection[str]) -> list[Document]:
        return [document for document_id, document in documents.items() if document_id in wanted]

    return [
        Case(
            lapse,
            subject,
            among(lapse.evidence),
            among(notes[subject.id, lapse.key]),
            crews.get(subject.id, ()),
        )
        for subject in subjects
        for lapse in sorted(lapses[subject.id], key=lambda each: each.at)
    ]


def _joined_drivers(session: Session, sheets: Sequence[RouteSheet]) -> dict[tuple[int, str], int]:
    crews = {member.id for sheet in sheets for member in sheet.crew}
    joined = session.scalars(select(JoinedDriver).where(JoinedDriver.person_id.in_(crews))) if crews else ()
    return {(each.depot_id, each.key): each.person_id for each in joined}


def _certificates_near(session: Session, sheets: Sequence[RouteSheet]) -> dict[str, set[str]]:
    """For each sheet that needs any. A multiple unit's test goes into its log instead."""
    units = select(Locomotive.id).where(
        Locomotive.id.in_({sheet.issued.locomotive.id for sheet in sheets}),
        Locomotive.kind == "multiple_unit",
    )
    exempt = set(session.scalars(units))
    trips = {
        sheet.id: [version.payload.trip for version in sheet.versions]
        for sheet in sheets
        if sheet.versions and sheet.issued.locomotive.id not in exempt
    }
    joined = entries_by_locomotive(session, {sheet.issued.locomotive.id for sheet in sheets})
    spans = {
        sheet.id: (
            joined[sheet.issued.locomotive.id],
            min(trip.reported for trip in trips[sheet.id]) - _CERTIFIED_WITHIN,
            max(trip.ended for trip in trips[sheet.id]),
        )
        for sheet in sheets
        if sheet.id in trips
    }
    near = [
        and_(CertificateRow.locomotive_id.in_(entry_ids), CertificateRow.issued_at.between(start, end))
        for entry_ids, start, end in spans.values()
    ]
    rows = session.scalars(select(CertificateRow).where(or_(*near))).all() if near else []
    found = {}
    for sheet_id, (entry_ids, start, end) in spans.items():
        trains = {train_digits(train.number) for trip in trips[sheet_id] for train in trip.trains}
        found[sheet_id] = {each for trip in trips[sheet_id] for each in trip.certificate_ids}
        found[sheet_id].update(
            row.document_id
            for row in rows
            if row.locomotive_id in entry_ids
            and start <= row.issued_at <= end
            and train_digits(row.train_number) in trains
        )
    return found


def _logged_near(session: Session, sheets: Sequence[RouteSheet]) -> defaultdict[str, list[str]]:
    query = (
        select(SheetRow.document_id, LogRow.document_id)
        .select_from(SheetRow)
        .join(Document, Document.id == SheetRow.document_id)
        .join(LogRow, logged_before_leaving())
        .where(SheetRow.document_id.in_([sheet.id for sheet in sheets]))
    )
    found = defaultdict(list)
    for sheet_id, document_id in session.execute(query.order_by(LogRow.number)):
        found[sheet_id].append(document_id)
    return found
