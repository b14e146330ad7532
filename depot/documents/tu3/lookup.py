"""Finds open route sheets and recent shifts."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Select, select
from sqlalchemy.orm import Session

from depot.common.schema import Named
from depot.documents.crew_book.time import Shift, minutes_between
from depot.documents.tu3.models import CoupledRow, SheetRow, ShiftRow
from depot.documents.tu3.payloads import Leg
from depot.documents.tu3.state import AT_WORK, RouteSheet, sheet_of
from depot.ledger.documents import entries_of_many
from depot.reference.fleet.entries import entry_ids
from depot.reference.fleet.models import Locomotive
from depot.reference.network.distances import stations_of
from depot.reference.network.models import Section
from depot.reference.staff.models import Person
from depot.storage.long_lists import among
from depot.storage.sharing import railway_of

# This is longer than any run of nights or any rest that the norms can require.
_LOOK_BACK = timedelta(days=14)
_MOST_SHEETS = 20


def sheets_by_id(session: Session, document_ids: Collection[str]) -> list[RouteSheet]:
    return [sheet_of(entries) for entries in entries_of_many(session, list(document_ids))]


def ids_in_hand(session: Session, person: Person) -> list[str]:
    """Finds the ids of this person's sheets that are in work or were returned for correction."""
    query = (
        select(SheetRow.document_id)
        .join(ShiftRow, ShiftRow.document_id == SheetRow.document_id)
        .where(SheetRow.depot_id == person.depot_id, SheetRow.state.in_([*AT_WORK, "returned"]))
        .where(ShiftRow.person_id == person.id)
    )
    return _newest(session, query)


def with_locomotive(session: Session, locomotive_id: int) -> ColumnElement[bool]:
    """Picks the sheets that have this locomotive: as their own, in multiple or hauled dead."""
    ids = entry_ids(session, locomotive_id)
    coupled = select(CoupledRow.document_id).where(CoupledRow.locomotive_id.in_(ids))
    return SheetRow.locomotive_id.in_(ids) | SheetRow.document_id.in_(coupled)


def at_work_on(session: Session, locomotive_id: int) -> list[RouteSheet]:
    """Finds the open sheets that have this locomotive, in all the depots that share it."""
    depots = railway_of(session.get_one(Locomotive, locomotive_id).current.depot_id)
    query = select(SheetRow.document_id).where(
        SheetRow.depot_id.in_(depots), SheetRow.state.in_(AT_WORK), with_locomotive(session, locomotive_id)
    )
    return sheets_by_id(session, _newest(session, query))


def at_work_with(session: Session, person_id: int) -> list[RouteSheet]:
    """Finds the open sheets that have this person in their crew, the earliest first."""
    query = (
        select(SheetRow.document_id)
        .join(ShiftRow, ShiftRow.document_id == SheetRow.document_id)
        .where(ShiftRow.person_id == person_id, ShiftRow.ended_at.is_(None), SheetRow.state.in_(AT_WORK))
    )
    return sheets_by_id(session, _newest(session, query)[::-1])


def leg_over(session: Session, section: Section) -> Leg:
    return Leg(section=Named(id=section.id, name=section.name), stations=stations_of(session, section.id))


def shifts_before(session: Session, person_ids: Collection[int], moment: datetime) -> dict[int, list[Shift]]:
    """The finished shifts of the last days that began before `moment`, by person, in order of time."""
    found: dict[int, list[Shift]] = {person_id: [] for person_id in person_ids}
    times = ShiftRow.started_at, ShiftRow.ended_at, ShiftRow.work_min
    query = select(ShiftRow.person_id, *times, ShiftRow.rests_away).where(
        among(ShiftRow.person_id, found),
        ShiftRow.started_at > moment - _LOOK_BACK,
        ShiftRow.started_at < moment,
    )
    rows = session.connection().execute(query.order_by(ShiftRow.started_at)).all()
    for person_id, start, end, work_min, rests_away in rows:
        if end:
            add_shift(found[person_id], Shift(start, end, work_min or 0, rests_away))
    return found


def add_shift(shifts: list[Shift], shift: Shift) -> None:
    """A cancelled sheet and the one written in its place may hold the same hours, which count once."""
    if not shifts or shifts[-1].end <= shift.start:
        shifts.append(shift)
    elif shift.end >= (last := shifts[-1]).end:
        work_min = max(shift.work_min, last.work_min + minutes_between(last.end, shift.end))
        # Where the two end together and differ on the rest, the longer rest at home is due.
        away = shift.rests_away and (last.rests_away or shift.end > last.end)
        shifts[-1] = Shift(last.start, shift.end, work_min, away)


def last_density(session: Session, locomotive_id: int) -> float | None:
    query = select(SheetRow.density).where(
        SheetRow.locomotive_id.in_(entry_ids(session, locomotive_id)), SheetRow.density.is_not(None)
    )
    return session.scalar(query.order_by(SheetRow.reported_at.desc()).limit(1))


def _newest(session: Session, query: Select[str]) -> list[str]:
    return list(session.scalars(query.order_by(SheetRow.reported_at.desc()).limit(_MOST_SHEETS)))
