"""The route sheets behind a month's hours."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select

from depot.documents.timesheet.hours import Hours, WorkingMonth
from depot.documents.tu3.models import SheetRow, WorkedDay
from depot.reference.staff.models import Person
from depot.storage.long_lists import among


class CountedSheet(NamedTuple):
    """One person's part of a sheet that falls within the month."""

    document_id: str
    serial: int
    reported: datetime
    ended: datetime | None
    person_id: int
    name: str
    staff_number: str | None
    work_min: int
    night_min: int
    holiday_min: int
    passenger_min: int


PARTS_OF_WORK = tuple(name for name in Hours.model_fields if name != "norm_min")


def counted_sheets(working: WorkingMonth, person_id: int | None = None) -> list[CountedSheet]:
    """In the order of reporting. A month has thousands, so they are joined here, where that is quicker."""
    month, work, read = working.month, func.sum(WorkedDay.work_min), working.session.connection().execute
    sums = select(
        *(WorkedDay.document_id, WorkedDay.person_id, work, func.sum(WorkedDay.night_min)),
        func.coalesce(work.filter(WorkedDay.day.in_(working.holidays)), 0),
        func.sum(WorkedDay.passenger_min),
    ).where(WorkedDay.depot_id == working.depot.id, WorkedDay.day.between(month.first, month.last))
    if person_id is not None:
        sums = sums.where(WorkedDay.person_id == person_id)
    crews = defaultdict(list)
    for row in read(
        sums.group_by(WorkedDay.person_id, WorkedDay.document_id).order_by(WorkedDay.person_id)
    ).all():
        crews[row[0]].append(row)
    staff = select(Person.id, Person.name, Person.staff_number).where(Person.depot_id == working.depot.id)
    people = {row[0]: tuple(row) for row in read(staff)}
    sheets = (
        select(SheetRow.document_id, SheetRow.serial, SheetRow.reported_at, SheetRow.ended_at)
        .where(among(SheetRow.document_id, crews))
        .order_by(SheetRow.reported_at, SheetRow.serial)
    )
    return [
        CountedSheet._make((*sheet, *people[row[1]], *row[2:]))
        for sheet in read(sheets).all()
        for row in crews[sheet[0]]
    ]
