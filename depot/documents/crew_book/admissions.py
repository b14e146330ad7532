"""Which sections each driver is admitted to work on."""

from collections.abc import Collection
from datetime import date, datetime
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import Select, func, select, tuple_
from sqlalchemy.orm import Session

from depot.common.schema import Named
from depot.documents.as_of import entries_until
from depot.documents.crew_book.models import Admission
from depot.documents.crew_book.payloads import Admitted
from depot.documents.crew_book.state import BookEntry, book_entry_of
from depot.findings import Finding
from depot.ledger.documents import entries_of_many
from depot.reference.staff.accounts import NamedPerson
from depot.storage.long_lists import among_given
from depot.text import text


class AdmissionTerms(NamedTuple):
    """What an `Admission` says. A depot has thousands, and tuples are read several times faster than rows."""

    document_id: str
    section_id: int
    person_id: int
    number: int
    until: date
    withdrawn: bool


def admissions_of(session: Session, person_ids: Collection[int]) -> dict[int, dict[int, AdmissionTerms]]:
    """Reads the latest admission or withdrawal, by person and then by section."""
    found: dict[int, dict[int, AdmissionTerms]] = {person_id: {} for person_id in person_ids}
    for terms in map(AdmissionTerms._make, session.connection().execute(_latest(), {"ids": found}).all()):
        found[terms.person_id][terms.section_id] = terms
    return found


@cache
def _latest() -> Select[Any]:
    whose = Admission.person_id, Admission.section_id
    latest = (
        select(*whose, func.max(Admission.number))
        .where(among_given(Admission.person_id, "ids"))
        .group_by(*whose)
        .subquery()
    )
    same = tuple_(*whose, Admission.number) == tuple_(*latest.c)
    query = select(*(getattr(Admission, name) for name in AdmissionTerms._fields))
    return query.join_from(latest, Admission, same)


def is_valid(admission: AdmissionTerms, day: date) -> bool:
    return not admission.withdrawn and day <= admission.until


def admission_rows(entry: BookEntry) -> list[Admission]:
    written = entry.written
    if not isinstance(written, Admitted):
        return []
    return [
        Admission(
            section_id=section.id,
            person_id=written.person.id,
            # A withdrawal counts from its own number, so it also overrides newer admissions.
            number=(entry.withdrawal or entry.first).number,
            until=written.until,
            withdrawn=entry.withdrawal is not None,
        )
        for section in written.sections
    ]


def admission_at(
    session: Session, person_id: int, section_id: int, moment: datetime
) -> AdmissionTerms | None:
    """Reads the admission or withdrawal that was in force at a past time."""
    ids = session.scalars(select(Admission.document_id).where(Admission.person_id == person_id).distinct())
    rows = [
        AdmissionTerms(
            entries[0].record.id, row.section_id, row.person_id, row.number, row.until, row.withdrawn
        )
        for entries in entries_of_many(session, list(ids))
        if entries[0].record.signed_at.replace(second=0, microsecond=0) <= moment
        for row in admission_rows(book_entry_of(entries_until(entries, moment)))
        if row.section_id == section_id
    ]
    return max(rows, key=lambda row: row.number, default=None)


def lacking_admission(session: Session, person: NamedPerson, section: Named, day: date) -> list[Finding]:
    admission = admissions_of(session, [person.id])[person.id].get(section.id)
    return admission_findings(admission, person, section, day)


def admission_findings(
    admission: AdmissionTerms | None, person: NamedPerson, section: Named, day: date
) -> list[Finding]:
    if admission is None:
        message = text("{name} has no admission to {section}.", "{name}: нет допуска на участок {section}.")
    elif is_valid(admission, day):
        return []
    elif admission.withdrawn:
        message = text(
            "{name}: the admission to {section} is withdrawn.", "{name}: допуск на участок {section} отменён."
        )
    else:
        message = text(
            "{name}: the admission to {section} ended on {until}.",
            "{name}: допуск на участок {section} истёк {until}.",
        )
    until = admission and admission.until
    return [
        Finding(
            code="no_admission",
            severity="warns",
            message=message.fill(name=person.name, section=section.name, until=until),
            advice=text(
                "An instructor enters the admission in the service book.",
                "Допуск вносит в служебный формуляр машинист-инструктор.",
            ),
        )
    ]
