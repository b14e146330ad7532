"""Sums each person's hours in a month from accepted sheets, and sets them against the norm."""

from collections.abc import Collection, Iterable
from datetime import date
from functools import cached_property
from typing import Any

from sqlalchemy import ColumnElement, Select, extract, func, select
from sqlalchemy.orm import QueryableAttribute, Session

from depot.common.schema import Schema
from depot.documents.crew_book.time import hours_and_minutes
from depot.documents.timesheet.absences import absent_days, excused
from depot.documents.timesheet.calendar import Calendar
from depot.documents.timesheet.months import Month
from depot.documents.timesheet.norms import month_norms
from depot.documents.tu3.models import WorkedDay
from depot.reference.network.models import Depot
from depot.text import text


class Hours(Schema):
    """Night, holiday and passenger minutes are parts of the work, and may overlap one another."""

    work_min: int = 0
    night_min: int = 0
    holiday_min: int = 0
    passenger_min: int = 0
    norm_min: int = 0

    @property
    def overtime_min(self) -> int:
        return max(0, self.work_min - self.norm_min)

    def less(self, other: "Hours") -> "Hours":
        return Hours(**{name: minutes - getattr(other, name) for name, minutes in self})


HOURS_TITLES = {
    "work_min": text("Worked", "Отработано"),
    "norm_min": text("Norm", "Норма"),
    "night_min": text("Night", "Ночные"),
    "holiday_min": text("Holiday", "Праздничные"),
    "passenger_min": text("As passenger", "Пассажиром"),
}


def total_of(hours: Iterable[Hours]) -> Hours:
    each = list(hours)
    return Hours(**{name: sum(getattr(it, name) for it in each) for name in Hours.model_fields})


def signed_hours(minutes: int) -> str:
    """Writes a change, as +1:30 or −0:20."""
    return ("+" if minutes > 0 else "−" if minutes else "") + hours_and_minutes(abs(minutes))


class WorkingMonth:
    """A depot's month, with its norms, calendar and absences."""

    def __init__(self, session: Session, depot: Depot, month: Month) -> None:
        self.session, self.depot, self.month = session, depot, month
        self.norms = month_norms(session, depot.id)
        self.calendar = Calendar(session, depot.id, self.norms, month.year, month.year)
        self.absent = absent_days(session, depot.id, month.first, month.last)

    @cached_property
    def full_norm_min(self) -> int:
        return sum(map(self.calendar.norm_min, self.month.days))

    @cached_property
    def holidays(self) -> list[date]:
        return self.calendar.holidays(self.month.first, self.month.last)

    def minutes_by(self, *columns: QueryableAttribute[Any]) -> Select[*tuple[Any, ...]]:
        """Selects these columns, then the month's minutes: all work, night, holiday and passenger."""
        work = func.sum(WorkedDay.work_min)
        query = select(
            *columns,
            work,
            func.sum(WorkedDay.night_min),
            func.coalesce(work.filter(WorkedDay.day.in_(self.holidays)), 0),
            func.sum(WorkedDay.passenger_min),
        )
        return query.where(*self._in_month()).group_by(*columns)

    def hours(self, person_ids: Collection[int], *, and_all_who_worked: bool = False) -> dict[int, Hours]:
        query = self.minutes_by(WorkedDay.person_id)
        if not and_all_who_worked:
            query = query.where(WorkedDay.person_id.in_(person_ids))
        sums: dict[int, tuple[int, ...]] = dict.fromkeys(person_ids, (0, 0, 0, 0))
        for person_id, *minutes in self.session.execute(query):
            sums[person_id] = tuple(minutes)
        return {
            person_id: Hours(
                work_min=worked,
                night_min=night,
                holiday_min=holiday,
                passenger_min=passenger,
                norm_min=self.full_norm_min
                - sum(map(self.calendar.norm_min, excused(self.absent[person_id]))),
            )
            for person_id, (worked, night, holiday, passenger) in sums.items()
        }

    def work_by_day(self, person_ids: Collection[int]) -> dict[int, dict[date, int]]:
        found: dict[int, dict[date, int]] = {person_id: {} for person_id in person_ids}
        query = select(WorkedDay.person_id, WorkedDay.day, func.sum(WorkedDay.work_min)).where(
            *self._in_month(), WorkedDay.person_id.in_(found)
        )
        for person_id, day, minutes in self.session.execute(
            query.group_by(WorkedDay.person_id, WorkedDay.day)
        ):
            found[person_id][day] = minutes
        return found

    def year_overtime(self, person_ids: Collection[int]) -> dict[int, int]:
        """Adds up the overtime of each month from January to this one. A short month takes nothing off."""
        months = [Month(self.month.year, number) for number in range(1, self.month.number + 1)]
        full = {month.number: sum(map(self.calendar.norm_min, month.days)) for month in months}
        absent = absent_days(self.session, self.depot.id, months[0].first, self.month.last)
        free = {person_id: excused(absent[person_id]) for person_id in person_ids}
        in_month = extract("month", WorkedDay.day)
        query = select(WorkedDay.person_id, in_month, func.sum(WorkedDay.work_min)).where(
            # A person works in one depot, and naming it here would make SQLite read its whole year.
            WorkedDay.person_id.in_(person_ids),
            WorkedDay.day.between(months[0].first, self.month.last),
        )
        found = dict.fromkeys(person_ids, 0)
        for person_id, number, work_min in self.session.execute(
            query.group_by(WorkedDay.person_id, in_month)
        ):
            less = sum(self.calendar.norm_min(day) for day in free[person_id] if day.month == number)
            found[person_id] += max(0, work_min - (full[int(number)] - less))
        return found

    def _in_month(self) -> list[ColumnElement[bool]]:
        return [WorkedDay.depot_id == self.depot.id, WorkedDay.day.between(self.month.first, self.month.last)]
