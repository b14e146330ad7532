"""The route sheets behind a month's hours."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select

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
    """Lists them in the order of reporting. A month has thousands, which Python joins faster than SQL."""
    connection = working.session.connection()
    staff = select(Person.id, Person.name, Person.staff_number).where(Person.depot_id == working.depot.id)
    people = {person.id: tuple(person) for person in connection.execute(staff)}
    sums = working.minutes_by(WorkedDay.person_id, WorkedDay.document_id).order_by(WorkedDay.person_id)
    if person_id is not None:
        sums = sums.where(WorkedDay.person_id == person_id)
    crews = defaultdict(list)
    for member_id, document_id, *minutes in connection.execute(sums).all():
        crews[document_id].append((*people[member_id], *minutes))
    sheets = (
        select(SheetRow.document_id, SheetRow.serial, SheetRow.reported_at, SheetRow.ended_at)
        .where(among(SheetRow.document_id, crews))
        .order_by(SheetRow.reported_at, SheetRow.serial)
    )
    return [
        CountedSheet._make((document_id, *sheet, *member))
        for document_id, *sheet in connection.execute(sheets).all()
        for member in crews[document_id]
    ]
