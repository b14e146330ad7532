"""Saves and finds calls, and tells which of them have become route sheets."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator
from sqlalchemy import ColumnElement, Select, or_, select
from sqlalchemy.orm import Session

from depot.common.schema import Id, Moment, Schema, ShortText, Whole
from depot.documents.crew_book.members import crew_member
from depot.documents.timesheet.months import midnight
from depot.documents.tu3.models import SheetRow
from depot.documents.tu3.state import STATES
from depot.documents.tu3.trip import Work
from depot.errors import InvalidInput, NotFound
from depot.planning.models import Call
from depot.reference.fleet.models import Locomotive
from depot.reference.network.models import Depot, Section, Station
from depot.storage.long_lists import among
from depot.storage.reference import get_active
from depot.text import format_datetime, text
from depot.validation import invalid

DAYS_AHEAD = 31
LONGEST_CALL = timedelta(days=1)
_SAME_CALL = timedelta(hours=2)
"""A sheet that the driver reports for within this of a call is taken to be that call's."""


class CallDetails(Schema):
    driver_id: Id
    assistant_id: Id | None = None
    locomotive_id: Id | None = None
    work: Work = "train"
    section_id: Id | None = None
    and_back: bool = False
    station_id: Id | None = None
    reported: Moment
    expected_end: Moment
    rests_away: bool = False
    note: ShortText | None = None
    every_days: Annotated[Whole, Field(ge=1, le=DAYS_AHEAD)] | None = None
    """Repeats the call at this step, as far ahead as calls are planned."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.assistant_id == self.driver_id:
            raise invalid(text("This person is named already.", "Этот работник уже указан."), "assistant_id")
        if not timedelta() < self.expected_end - self.reported <= LONGEST_CALL:
            message = text(
                "The end must come after reporting, and within a day of it.",
                "Окончание должно быть позже явки, и не больше чем на сутки.",
            )
            raise invalid(message, "expected_end")
        return self


def horizon(depot: Depot, now: datetime) -> datetime:
    """The end of the last day that may be planned."""
    return midnight(now.astimezone(depot.zone).date() + timedelta(days=DAYS_AHEAD + 1), depot.zone)


def calls_from(session: Session, depot: Depot, details: CallDetails, now: datetime) -> list[Call]:
    """Checks the details, and builds the call with its repeats. They are not saved yet."""
    for field in ("driver_id", "assistant_id"):
        if person_id := getattr(details, field):
            crew_member(session, depot.id, person_id, field)
    shared = details.model_dump(exclude={"every_days", "reported", "expected_end"})
    if details.locomotive_id:
        locomotive = get_active(session, Locomotive, depot.id, details.locomotive_id, "locomotive_id")
        shared["locomotive_id"] = locomotive.id
    if details.section_id:
        get_active(session, Section, depot.id, details.section_id, "section_id")
    if details.station_id:
        get_active(session, Station, depot.id, details.station_id, "station_id")
    if details.expected_end <= now:
        message = text("This time has passed: it is now {now}.", "Это время уже прошло: сейчас {now}.")
        raise InvalidInput(message.fill(now=format_datetime(now, depot.zone)), "reported")
    if details.reported >= (until := horizon(depot, now)):
        message = text("Calls are planned up to {last}.", "Явки планируются не дальше {last}.")
        raise InvalidInput(
            message.fill(last=until.astimezone(depot.zone).date() - timedelta(days=1)), "reported"
        )
    # Days are added by the depot's clock, so that a repeat keeps its hour across a clock change.
    first, length = details.reported.astimezone(depot.zone), details.expected_end - details.reported
    steps = range(0, DAYS_AHEAD + 2, details.every_days) if details.every_days else [0]
    starts = [(first + timedelta(days=days)).astimezone(details.reported.tzinfo) for days in steps]
    return [
        Call(depot_id=depot.id, reported=start, expected_end=start + length, **shared)
        for start in starts
        if start < until
    ]


def save_calls(session: Session, calls: Sequence[Call], replaced: Call | None = None) -> None:
    """Saves each call, unless the same crew has that very call already, as after a double tap."""
    first, last = calls[0], calls[-1]
    if replaced is not None:
        first.id = replaced.id
        session.merge(first)
    saved = calls_between(session, first.depot_id, first.reported, last.expected_end, first.driver_id)
    known = {(call.reported, _content(call)) for call in saved}
    session.add_all([call for call in calls if (call.reported, _content(call)) not in known])


def repeats_of(session: Session, depot: Depot, call: Call, now: datetime) -> list[Call]:
    """Finds the later open calls of the same crew, for the same work at the same time of day."""

    def pattern(of: Call) -> tuple[object, ...]:
        return of.reported.astimezone(depot.zone).time(), _content(of)

    later = open_calls(session, depot.id, now, horizon(depot, now), call.driver_id)
    return [each for each in later if each.reported > call.reported and pattern(each) == pattern(call)]


def _content(call: Call) -> tuple[object, ...]:
    work = call.work, call.locomotive_id, call.section_id, call.and_back, call.station_id
    return (
        *work,
        call.driver_id,
        call.assistant_id,
        call.expected_end - call.reported,
        call.rests_away,
        call.note,
    )


def find_call(session: Session, depot_id: int, call_id: int) -> Call:
    call = session.get(Call, call_id)
    if call is None or call.depot_id != depot_id:
        raise NotFound
    return call


def calls_between(
    session: Session, depot_id: int, since: datetime, until: datetime, person_id: int | None = None
) -> list[Call]:
    query = _reported_between(depot_id, since, until)
    return list(session.scalars(query if person_id is None else query.where(_of_people([person_id]))))


def calls_affecting(
    session: Session,
    depot_id: int,
    since: datetime,
    until: datetime,
    person_ids: Collection[int],
    unsaved: Sequence[Call],
) -> list[Call]:
    """Finds these people's calls, and other crews' calls for their locomotives or for those of `unsaved`."""
    calls, theirs = _reported_between(depot_id, since, until), _of_people(person_ids)
    their_locomotives = (
        calls.with_only_columns(Call.locomotive_id).where(theirs).order_by(None).correlate(None)
    )
    on_the_same_locomotives = or_(
        Call.locomotive_id.in_(their_locomotives),
        Call.locomotive_id.in_({call.locomotive_id for call in unsaved}),
    )
    return list(session.scalars(calls.where(theirs | on_the_same_locomotives)))


def _reported_between(depot_id: int, since: datetime, until: datetime) -> Select[Call]:
    query = select(Call).where(Call.depot_id == depot_id, Call.reported >= since, Call.reported < until)
    return query.order_by(Call.reported, Call.id)


def _of_people(person_ids: Collection[int]) -> ColumnElement[bool]:
    return or_(among(Call.driver_id, person_ids), among(Call.assistant_id, person_ids))


def issued_sheets(session: Session, depot_id: int, calls: Sequence[Call]) -> dict[int, str]:
    """Finds the sheet of each call that has one, by the call's id. Cancelling it opens the call again."""
    if not calls:
        return {}
    starts = [call.reported for call in calls]
    query = select(SheetRow.document_id, SheetRow.driver_id, SheetRow.reported_at).where(
        SheetRow.depot_id == depot_id,
        SheetRow.state.in_([state for state in STATES if state != "cancelled"]),
        SheetRow.reported_at.between(min(starts) - LONGEST_CALL, max(starts) + LONGEST_CALL),
    )
    sheets = session.execute(query).all()
    ids = {sheet.document_id for sheet in sheets}
    found = {call.id: call.sheet_id for call in calls if call.sheet_id and call.sheet_id in ids}
    taken, by_driver = set(found.values()), defaultdict(list)
    for sheet in sheets:
        by_driver[sheet.driver_id].append(sheet)
    for call in calls:
        for sheet in by_driver[call.driver_id]:
            near = abs(sheet.reported_at - call.reported) <= _SAME_CALL
            if near and call.id not in found and sheet.document_id not in taken:
                found[call.id] = sheet.document_id
                taken.add(sheet.document_id)
    return found


def open_calls(
    session: Session, depot_id: int, now: datetime, until: datetime, person_id: int | None = None
) -> list[Call]:
    """Lists the calls that have no sheet yet, and whose time is not over."""
    calls = calls_between(session, depot_id, now - LONGEST_CALL, until, person_id)
    issued = issued_sheets(session, depot_id, calls)
    return [call for call in calls if call.id not in issued and call.expected_end > now]
