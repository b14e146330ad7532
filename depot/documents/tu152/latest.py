"""Reads the latest entries of locomotives' logs into their `Status`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from typing import cast

from sqlalchemy import select, true
from sqlalchemy.orm import Session

from depot.documents.tu152.dues import Due, LastService, due_of, last_services
from depot.documents.tu152.models import LogRow
from depot.documents.tu152.payloads import FORM_KEY, Stamp
from depot.documents.tu152.standards import Standards, home_standards
from depot.documents.tu152.state import LogEntry
from depot.documents.tu152.status import Status
from depot.documents.tu152.terms import CHECKS, CLOCK_SLIP, SERVICES, Service
from depot.ledger.documents import entries_of_many, names, records_of_many
from depot.ledger.forms import Entry, Payload, payload_type
from depot.ledger.models import Document, Record
from depot.reference.fleet.entries import entries_by_locomotive, twins_of
from depot.reference.fleet.models import Locomotive
from depot.reference.staff.models import Person
from depot.storage.long_lists import among_given
from depot.storage.sharing import railway_of

_READ_WHOLE = ("shift", "brake_test", "override")
_LATEST_TOPICS = (*_READ_WHOLE, "repair", *CHECKS)
_STANDING = select(LogRow.document_id).where(LogRow.locomotive_id == Locomotive.id, LogRow.standing == true())
_NEWEST = {
    topic: _STANDING.where(LogRow.topic == topic).order_by(LogRow.number.desc()).limit(1).scalar_subquery()
    for topic in _LATEST_TOPICS
}
_LATEST = select(Locomotive.id, *_NEWEST.values()).where(among_given(Locomotive.id, "ids"))
_OPEN_DEFECTS = (
    select(LogRow.document_id)
    .where(among_given(LogRow.locomotive_id, "ids"), LogRow.topic == "defect", LogRow.standing == true())
    .order_by(LogRow.number)
)
_PAYLOADS = select(Record.id, Record.kind, Record.payload_version, Record.payload).where(
    among_given(Record.id, "ids")
)


def statuses_of(session: Session, locomotives: Sequence[Locomotive], now: datetime) -> list[Status]:
    """Reads the status of many locomotives, of any depots, with a fixed number of queries."""
    if not locomotives:
        return []
    twins = twins_of(session, locomotives)
    every = list(dict.fromkeys([*locomotives, *(twin for found in twins.values() for _, twin in found)]))
    read = dict(zip(every, _own_statuses(session, every, now), strict=True))
    return [
        read[each].with_twins([(depot, read[twin]) for depot, twin in twins[each.id]]) for each in locomotives
    ]


def _own_statuses(session: Session, locomotives: Sequence[Locomotive], now: datetime) -> list[Status]:
    """A locomotive's log is that of all its joined entries together."""
    joined = entries_by_locomotive(session, [each.id for each in locomotives])
    ids = list({each for group in joined.values() for each in group})
    latest = {
        row[0]: {topic: found for topic, found in zip(_LATEST_TOPICS, row[1:], strict=True) if found}
        for row in session.connection().execute(_LATEST, {"ids": ids}).all()
    }
    defect_ids = open_defect_ids(session, ids)
    read = _log_entries(session, [*defect_ids, *_ids_of(latest, _READ_WHOLE)])
    stamps = _stamps(session, _ids_of(latest, CHECKS))
    standards = home_standards(session, locomotives)
    # A service dated far ahead by a wrong clock would never fall due again.
    done = last_services(session, ids, now + CLOCK_SLIP)
    defects_of = defaultdict(list)
    for each in defect_ids:
        defects_of[read[each].opening.locomotive.id].append(read[each])
    statuses = []
    for locomotive in locomotives:
        group = joined[locomotive.id]
        found = [pair for each in group for pair in latest[each].items()]
        entries = newest_entries(read[each] for topic, each in found if topic in _READ_WHOLE)
        stamped = newest_stamps(stamps[each] for topic, each in found if topic in CHECKS)
        last = {service: done.get((group[0], service)) for service in SERVICES}
        dues = dues_of(stamped, standards[locomotive.id], last, now)
        defects = [defect for each in group for defect in defects_of[each]]
        statuses.append(Status(locomotive, entries, defects, dict(found).get("repair"), *dues))
    return statuses


def newest_entries(entries: Iterable[LogEntry]) -> dict[str, LogEntry]:
    """Keeps the latest of each topic."""
    return {
        each.topic: each
        for each in sorted(entries, key=lambda each: (each.latest_at, each.first.server_time))
    }


def newest_stamps(stamps: Iterable[Stamp]) -> dict[str, Stamp]:
    return {each.check: each for each in sorted(stamps, key=lambda each: each.at)}


def _ids_of(latest: dict[int, dict[str, str]], topics: Collection[str]) -> list[str]:
    return [found for own in latest.values() for topic, found in own.items() if topic in topics]


def _log_entries(session: Session, ids: list[str]) -> dict[str, LogEntry]:
    return {
        each: LogEntry([Entry(one, _payload(one.kind, one.payload_version, one.payload)) for one in records])
        for each, records in zip(ids, records_of_many(session, ids), strict=True)
    }


def _stamps(session: Session, ids: list[str]) -> dict[str, Stamp]:
    """Reads only the payloads of stamps, since stamps are most of a fleet's latest entries."""
    rows = session.connection().execute(_PAYLOADS, {"ids": ids}).all() if ids else []
    return {each: cast(Stamp, _payload(kind, version, source)) for each, kind, version, source in rows}


@lru_cache(maxsize=2048)
def _payload(kind: str, version: int, source: str) -> Payload:
    """Parses a payload. It is cached because the board reads the same entries every three seconds."""
    return payload_type(FORM_KEY, kind, version).model_validate_json(source)


def status_of(session: Session, locomotive: Locomotive, now: datetime) -> Status:
    return statuses_of(session, [locomotive], now)[0]


def locomotive_held_by(session: Session, driver: Person) -> int | None:
    """Finds the id of a locomotive that this driver has accepted and not handed over."""
    theirs = select(Document.id).where(
        Document.id == _NEWEST["shift"].correlate(Locomotive), Document.state == "accepted", names(driver)
    )
    shifts = select(theirs.scalar_subquery()).where(
        Locomotive.depot_id.in_(railway_of(driver.depot_id)), Locomotive.active
    )
    for entries in entries_of_many(session, list(filter(None, session.scalars(shifts)))):
        if (accepted := LogEntry(entries).acceptance) and accepted.payload.driver.id == driver.id:
            return accepted.payload.locomotive.id
    return None


def open_defect_ids(session: Session, locomotive_ids: Sequence[int]) -> list[str]:
    return list(session.scalars(_OPEN_DEFECTS, {"ids": list(locomotive_ids)}))


def dues_of(
    stamps: dict[str, Stamp], standards: Standards, last: dict[Service, LastService | None], now: datetime
) -> tuple[list[Due], list[Due]]:
    checks = [
        due_of(key, title, now, stamped_until=stamps[key].due)
        if key in stamps
        else Due(key, title, "not_known")
        for key, title in CHECKS.items()
        if key not in SERVICES
    ]
    services = []
    for key, title in SERVICES.items():
        stamp, done = stamps.get(key), last[key]
        # A repair since the stamp included this service, and takes the stamp's place.
        until = stamp.due if stamp and (done is None or done.at <= stamp.at) else None
        services.append(
            due_of(key, title, now, stamped_until=until, interval=standards.intervals.get(key), last=done)
        )
    return checks, services
