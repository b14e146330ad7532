"""Where locomotives stand: who has them, their readings, defects and dues, and what bars their work."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from sqlalchemy import bindparam, select, true
from sqlalchemy.orm import Session

from depot.findings import Finding
from depot.fleet.tables import Locomotive
from depot.ledger.documents import entries_of_many, names, records_of_many
from depot.ledger.forms import Entry, Payload, payload_type
from depot.ledger.tables import Document
from depot.logbook.dues import Due, LastService, due_of, last_services
from depot.logbook.life import LogEntry
from depot.logbook.payloads import FORM_KEY, Acceptance, Override, Stamp
from depot.logbook.standards import Standards, standards_by_series
from depot.logbook.tables import LogRow
from depot.logbook.terms import CHECKS, SERVICES, Service
from depot.staff.tables import Person
from depot.text import Text, text

_LATEST_TOPICS = ("shift", "brake_test", "override", "repair", *CHECKS)
_STANDING = select(LogRow.document_id).where(LogRow.locomotive_id == Locomotive.id, LogRow.standing == true())
_NEWEST = {
    topic: _STANDING.where(LogRow.topic == topic).order_by(LogRow.number.desc()).limit(1).scalar_subquery()
    for topic in _LATEST_TOPICS
}
_LATEST = select(Locomotive.id, *_NEWEST.values()).where(Locomotive.id.in_(bindparam("ids")))
_OVERRIDE_IT = text(
    "Have it put right, or ask the duty officer for an override.",
    "Нужно устранить причину или получить разрешение дежурного по депо.",
)
UNDER_REPAIR = text(
    "{locomotive} is under repair, and cannot be given to a crew.",
    "{locomotive} в ремонте: выдавать его бригаде нельзя.",
)


@dataclass(frozen=True)
class Status:
    locomotive: Locomotive
    latest: dict[str, LogEntry]
    """The last standing entry of each topic."""
    defects: list[LogEntry]
    repair_id: str | None
    checks: list[Due]
    services: list[Due]

    @property
    def shift(self) -> LogEntry | None:
        return self.latest.get("shift")

    @property
    def holding(self) -> Acceptance | None:
        """The acceptance by the crew that has it now."""
        return self.shift.acceptance.payload if self.shift and self.shift.acceptance else None

    @property
    def readings(self) -> tuple[Decimal, ...]:
        return self.shift.meterings[-1].readings if self.shift else ()

    @property
    def next_by_time(self) -> Due | None:
        timed = [(due.at, due) for due in self.services if due.at]
        return min(timed, key=lambda pair: pair[0])[1] if timed else None

    @property
    def next_by_km(self) -> Due | None:
        return min(
            (due for due in self.services if due.km_left is not None),
            key=lambda due: due.km_left or 0,
            default=None,
        )

    @property
    def bars(self) -> dict[str, Finding]:
        """What an override must name, each under a key that stays the same while its cause does."""
        bars = {each.first.id: defect_finding(each) for each in self.defects if each.state == "barring"}
        for due in self.checks + self.services:
            if due.standing == "overdue":
                bars[due.key] = _bar(
                    "check_overdue", text("{check} is overdue.", "Просрочено: {check}.", check=due.title)
                )
        if (test := self.latest.get("brake_test")) and test.state == "failed":
            bars[test.first.id] = _bar(
                "brake_test_failed",
                text("Its last brake test failed.", "Последняя проверка тормозов не пройдена."),
            )
        return bars

    def override_for(self, driver_id: int) -> LogEntry | None:
        """It serves one acceptance, by the driver it names, and only against what it names."""
        entry = self.latest.get("override")
        if entry is None or not isinstance(entry.opening, Override):
            return None
        unused = self.shift is None or self.shift.first.number < entry.first.number
        covers = entry.opening.driver.id == driver_id and set(self.bars) <= set(entry.opening.bars)
        return entry if unused and covers and self.holding is None else None


def _bar(code: str, message: Text) -> Finding:
    return Finding(code=code, severity="blocks", message=message, advice=_OVERRIDE_IT)


def defect_finding(defect: LogEntry) -> Finding:
    said = defect.descriptions[-1]
    message = text("{unit}: {words}", "{unit}: {words}", unit=said.unit, words=said.words)
    if said.barring:
        return _bar("barring_defect", message)
    advice = text("It does not bar work.", "Работе не препятствует.")
    return Finding(code="open_defect", severity="warns", message=message, advice=advice)


def statuses_of(session: Session, locomotives: Sequence[Locomotive], now: datetime) -> list[Status]:
    """Of one depot's locomotives, by five queries however many they are."""
    if not locomotives:
        return []
    ids = [locomotive.id for locomotive in locomotives]
    latest = {
        row[0]: {topic: found for topic, found in zip(_LATEST_TOPICS, row[1:], strict=True) if found}
        for row in session.connection().execute(_LATEST, {"ids": ids}).all()
    }
    repairs = {each: topics.pop("repair", None) for each, topics in latest.items()}
    defect_ids = open_defect_ids(session, ids)
    wanted = [*defect_ids, *(found for topics in latest.values() for found in topics.values())]
    read = {
        each: LogEntry(
            [
                Entry(record, _payload(record.kind, record.payload_version, record.payload))
                for record in records
            ]
        )
        for each, records in zip(wanted, records_of_many(session, wanted), strict=True)
    }
    standards = standards_by_series(
        session, locomotives[0].depot_id, {each.series_key for each in locomotives}
    )
    done = last_services(session, ids)
    defects_of = defaultdict(list)
    for each in defect_ids:
        defects_of[read[each].opening.locomotive.id].append(read[each])
    statuses = []
    for locomotive in locomotives:
        entries = {topic: read[found] for topic, found in latest[locomotive.id].items()}
        defects = defects_of[locomotive.id]
        last = {service: done.get((locomotive.id, service)) for service in SERVICES}
        dues = _dues(entries, standards[locomotive.series_key], last, now)
        statuses.append(Status(locomotive, entries, defects, repairs[locomotive.id], *dues))
    return statuses


@lru_cache(maxsize=2048)
def _payload(kind: str, version: int, source: str) -> Payload:
    """The board asks for the same few entries of every locomotive each three seconds."""
    return payload_type(FORM_KEY, kind, version).model_validate_json(source)


def status_of(session: Session, locomotive: Locomotive, now: datetime) -> Status:
    return statuses_of(session, [locomotive], now)[0]


def locomotive_held_by(session: Session, driver: Person) -> int | None:
    """The id of one that this driver has accepted and not handed over."""
    theirs = select(Document.id).where(
        Document.id == _NEWEST["shift"].correlate(Locomotive), Document.state == "accepted", names(driver)
    )
    shifts = select(theirs.scalar_subquery()).where(Locomotive.depot_id == driver.depot_id, Locomotive.active)
    for entries in entries_of_many(session, list(filter(None, session.scalars(shifts)))):
        if (accepted := LogEntry(entries).acceptance) and accepted.payload.driver.id == driver.id:
            return accepted.payload.locomotive.id
    return None


def open_defect_ids(session: Session, locomotive_ids: Sequence[int]) -> list[str]:
    query = select(LogRow.document_id).where(
        LogRow.locomotive_id.in_(locomotive_ids), LogRow.topic == "defect", LogRow.standing == true()
    )
    return list(session.scalars(query.order_by(LogRow.number)))


def _dues(
    entries: dict[str, LogEntry], standards: Standards, last: dict[Service, LastService | None], now: datetime
) -> tuple[list[Due], list[Due]]:
    stamps = {topic: entry.opening for topic, entry in entries.items() if isinstance(entry.opening, Stamp)}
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
