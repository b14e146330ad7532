"""The route sheets behind a month's hours."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select

from depot.documents.timesheet.hours import Hours, WorkingMonth
from depot.documents.tu3.models import SheetRow, WorkedDay
from depot.reference.staff.models import Person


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
    month, work = working.month, func.sum(WorkedDay.work_min)
    sheet = (WorkedDay.document_id, SheetRow.serial, SheetRow.reported_at, SheetRow.ended_at)
    query = (
        select(
            *(*sheet, Person.id, Person.name, Person.staff_number, work, func.sum(WorkedDay.night_min)),
            func.coalesce(work.filter(WorkedDay.day.in_(working.holidays)), 0),
            func.sum(WorkedDay.passenger_min),
        )
        .join(SheetRow, SheetRow.document_id == WorkedDay.document_id)
        .join(Person, Person.id == WorkedDay.person_id)
        .where(WorkedDay.depot_id == working.depot.id, WorkedDay.day.between(month.first, month.last))
        .group_by(*sheet, Person.id)
        .order_by(SheetRow.reported_at, SheetRow.serial, Person.id)
    )
    if person_id is not None:
        query = query.where(WorkedDay.person_id == person_id)
    return list(map(CountedSheet._make, working.session.connection().execute(query).all()))
