"""Lays each person's sheets and calls end to end, and finds where the calls clash."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache, partial

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from depot.common.schema import Named
from depot.documents.crew_book.admissions import admission_findings, admissions_of
from depot.documents.crew_book.norms import crew_norms
from depot.documents.crew_book.time import Shift, breaches, minutes_between, too_long_alone, too_long_away
from depot.documents.timesheet.absences import ABSENCE_KINDS, absent_days
from depot.documents.timesheet.shifts import LOOK_BACK, SheetShift, sheet_shifts
from depot.documents.tu3.accounting import split_at_midnights
from depot.documents.tu3.lookup import add_shift, sheets_by_id
from depot.documents.tu3.models import CoupledRow, SheetRow, ShiftRow
from depot.documents.tu3.state import AT_WORK, RouteSheet
from depot.findings import Finding
from depot.ledger.search.planner import has_row
from depot.planning.calls import LONGEST_CALL, calls_affecting, horizon, issued_sheets
from depot.planning.models import Call
from depot.reference.fleet.models import Locomotive
from depot.reference.network.models import Depot, Section, SectionStation, Station
from depot.reference.network.same_places import same_station
from depot.reference.staff.accounts import NamedPerson
from depot.reference.staff.models import Person
from depot.storage.long_lists import among
from depot.storage.reference import offered
from depot.text import Text, format_datetime, text

_CREW_CHANGE = timedelta(hours=1)
"""Two crews are on one locomotive for a while when one relieves the other."""
_SHIFTS_THAT_BEAR = 8
"""More than the longest run of nights that the norms allow, or any likely tour."""
_ADVICE = text("Move the call, or choose another.", "Перенесите явку или выберите замену.")


@dataclass
class Turn:
    """One shift of one person: on a route sheet, or only planned."""

    shift: Shift
    sheet: SheetShift | None = None
    call: Call | None = None
    clashes: list[Finding] = field(default_factory=list)


class Roster:
    def __init__(
        self,
        session: Session,
        depot: Depot,
        people: Collection[Person],
        now: datetime,
        *,
        unsaved: Sequence[Call] = (),
        replaced: Call | None = None,
    ) -> None:
        """`unsaved` calls are judged as if they were saved in the place of `replaced`."""
        self._session, self._zone, self._now = session, depot.zone, now
        self.norms = crew_norms(session, depot.id)
        self.since = now - LOOK_BACK
        until, ids = horizon(depot, now) + LONGEST_CALL, [person.id for person in people]
        saved = calls_affecting(session, depot.id, now - LONGEST_CALL, until, ids, unsaved)
        issued = issued_sheets(session, depot.id, saved)
        self._call_of_sheet = {issued[call.id]: call for call in saved if call.id in issued}
        waiting = [it for it in saved if it.id not in issued and it.expected_end > now and it is not replaced]
        self._calls_of, self._calls_on = _by_person_and_locomotive([*waiting, *unsaved])
        self._at_work = _sheets_at_work(session, depot.id, ids, self._calls_on)
        self._sheet_spans = self._spans_by_locomotive()
        self._admissions = admissions_of(session, ids)
        self.absent = absent_days(session, depot.id, self.since.date(), until.astimezone(depot.zone).date())
        on_sheets = sheet_shifts(session, ids, self.since, until, now)
        self._sections = _sections_of(session, [*waiting, *unsaved])
        self._stations = _stations_of(session, self._sections)
        # Held so that the session does not read each station again when two are compared.
        self._held_stations = offered(session, Station, depot.id)
        self._same_station = cache(partial(same_station, session))
        self.turns = {person.id: self._turns_of(person, on_sheets[person.id]) for person in people}

    def clashes_of(self, call: Call) -> list[Finding]:
        turns = (
            turn for person_id in call.crew_ids for turn in self.turns.get(person_id, ()) if turn.call is call
        )
        return list(dict.fromkeys(clash for turn in turns for clash in turn.clashes))

    def clashes(self) -> dict[datetime, list[Finding]]:
        """Gives all the people's clashes, by the reporting time of the call."""
        calls = {turn.call for turns in self.turns.values() for turn in turns if turn.call and turn.clashes}
        found: dict[datetime, list[Finding]] = defaultdict(list)
        for call in sorted(calls, key=lambda call: (call.reported, call.id or 0)):
            found[call.reported] += [
                each for each in self.clashes_of(call) if each not in found[call.reported]
            ]
        return found

    def _spans_by_locomotive(self) -> dict[int, list[tuple[datetime, datetime]]]:
        """When each locomotive is on a sheet at work."""
        spans = defaultdict(list)
        for sheet in self._at_work.values():
            for each in (sheet.issued.locomotive, *(it.locomotive for it in sheet.issued.others)):
                spans[each.id].append((sheet.issued.reported, self._expected_end(sheet)))
        return spans

    def _turns_of(self, person: Person, on_sheets: list[SheetShift]) -> list[Turn]:
        turns = [Turn(self._expected(each), sheet=each) for each in on_sheets]
        for call in self._calls_of[person.id]:
            turns.append(self._planned(person, call))
        turns.sort(key=lambda turn: turn.shift.start)
        past: list[Shift] = []
        for turn in turns:
            if turn.call:
                turn.clashes += self._personal_clashes(person, turn, turns, past)
                turn.clashes += self._lacking_admission(person, turn.call)
                turn.clashes += self._locomotive_clashes(turn.call)
            add_shift(past, turn.shift)
        return turns

    def _planned(self, person: Person, call: Call) -> Turn:
        """A rest away is much shorter than one at home, so it is not believed of a call that ends at home."""
        shift = Shift(call.reported, call.expected_end, minutes_between(call.reported, call.expected_end))
        if call.rests_away and self._same_station(self._last_station_id(call), person.station_id):
            message = text(
                "{name}: the call ends at home, so the full rest at home is due.",
                "{name}: работа оканчивается в основном пункте, поэтому положен домашний отдых.",
            )
            return Turn(shift, call=call, clashes=[_clash("rests_at_home", message.fill(name=person.name))])
        return Turn(shift._replace(rests_away=call.rests_away), call=call)

    def _last_station_id(self, call: Call) -> int | None:
        stations = self._stations.get(call.section_id)
        return stations[0 if call.and_back else -1] if stations else call.station_id

    def _expected(self, on_sheet: SheetShift) -> Shift:
        """A sheet in work is taken to end as expected, and where its call said."""
        if (sheet := self._at_work.get(on_sheet.document_id)) is None:
            return on_sheet.shift
        end, call = self._expected_end(sheet), self._call_of_sheet.get(sheet.id)
        minutes = minutes_between(on_sheet.shift.start, end)
        return on_sheet.shift._replace(end=end, work_min=minutes, rests_away=bool(call and call.rests_away))

    def _expected_end(self, sheet: RouteSheet) -> datetime:
        longest = sheet.issued.reported + timedelta(hours=float(sheet.issued.norms.longest_work_h))
        return max(self._now, sheet.issued.expected_end or longest)

    def _personal_clashes(
        self, person: Person, turn: Turn, turns: list[Turn], past: list[Shift]
    ) -> Iterator[Finding]:
        shift = turn.shift
        if not person.active:
            message = text("{name} is no longer on the staff.", "{name} больше не работает в депо.")
            yield _clash("not_on_staff", message.fill(name=person.name))
        if turn.call and turn.call.driver_id == person.id and person.is_assistant:
            message = text(
                "{name} is qualified only as an assistant.", "{name} имеет право работать только помощником."
            )
            yield _clash("not_qualified", message.fill(name=person.name))
        overlapping = [
            it.shift
            for it in turns
            if it is not turn and it.shift.start < shift.end and shift.start < it.shift.end
        ]
        for other in overlapping:
            message = text("{name} has another shift, {span}.", "{name}: в это время другая смена, {span}.")
            yield _clash(
                "two_shifts", message.fill(name=person.name, span=self._span(other.start, other.end))
            )
        absent = self.absent[person.id]
        for day, _, _ in split_at_midnights(shift.start, shift.end, self._zone):
            if day in absent:
                kind = ABSENCE_KINDS[absent[day].kind].title
                message = text("{name}, {day}: {kind}.", "{name}, {day}: {kind}.")
                yield _clash("absent", message.fill(name=person.name, day=day, kind=kind))
        before = [] if overlapping else past[-_SHIFTS_THAT_BEAR:]
        found = breaches(person.name, before, shift, self.norms, self._zone)
        found += too_long_away(person.name, before, shift.start, self.norms)
        if turn.call and not turn.call.assistant_id:
            found += too_long_alone(person.name, shift.work_min, self.norms)
        for breach in found:
            yield breach.model_copy(update={"advice": _ADVICE})

    def _lacking_admission(self, person: Person, call: Call) -> list[Finding]:
        if call.section_id is None:
            return []
        admission, day = (
            self._admissions[person.id].get(call.section_id),
            call.reported.astimezone(self._zone),
        )
        return admission_findings(
            admission, NamedPerson.of(person), self._sections[call.section_id], day.date()
        )

    def _locomotive_clashes(self, call: Call) -> Iterator[Finding]:
        if call.locomotive_id is None:
            return
        taken = [
            (it.reported, it.expected_end) for it in self._calls_on[call.locomotive_id] if it is not call
        ]
        taken += self._sheet_spans[call.locomotive_id]
        for start, end in taken:
            if min(end, call.expected_end) - max(start, call.reported) > _CREW_CHANGE:
                message = text(
                    "{name} is with another crew, {span}.", "{name} занят другой бригадой, {span}."
                )
                name = self._session.get_one(Locomotive, call.locomotive_id).label
                yield _clash("locomotive_taken", message.fill(name=name, span=self._span(start, end)))

    def _span(self, start: datetime, end: datetime) -> str:
        return " – ".join(format_datetime(moment, self._zone, year=False) for moment in (start, end))


def _by_person_and_locomotive(calls: Sequence[Call]) -> tuple[dict[int, list[Call]], dict[int, list[Call]]]:
    by_person, by_locomotive = defaultdict(list), defaultdict(list)
    for call in calls:
        for person_id in call.crew_ids:
            by_person[person_id].append(call)
        if call.locomotive_id:
            by_locomotive[call.locomotive_id].append(call)
    return by_person, by_locomotive


def _sheets_at_work(
    session: Session, depot_id: int, person_ids: Collection[int], locomotive_ids: Collection[int]
) -> dict[str, RouteSheet]:
    """Reads those that have one of the people, or one of the locomotives."""
    crew = select(ShiftRow.person_id).where(ShiftRow.document_id == SheetRow.document_id)
    coupled = select(CoupledRow.working).where(CoupledRow.document_id == SheetRow.document_id)
    query = select(SheetRow.document_id).where(
        SheetRow.depot_id == depot_id,
        SheetRow.state.in_(AT_WORK),
        or_(
            among(SheetRow.locomotive_id, locomotive_ids),
            has_row(crew.where(among(ShiftRow.person_id, person_ids))),
            has_row(coupled.where(among(CoupledRow.locomotive_id, locomotive_ids))),
        ),
    )
    return {sheet.id: sheet for sheet in sheets_by_id(session, session.scalars(query).all())}


def _sections_of(session: Session, calls: Sequence[Call]) -> dict[int, Named]:
    query = select(Section.id, Section.name).where(Section.id.in_({call.section_id for call in calls}))
    return {section_id: Named(id=section_id, name=name) for section_id, name in session.execute(query)}


def _stations_of(session: Session, section_ids: Collection[int]) -> dict[int | None, list[int]]:
    found: dict[int | None, list[int]] = defaultdict(list)
    query = select(SectionStation).where(SectionStation.section_id.in_(section_ids))
    for each in session.scalars(query.order_by(SectionStation.position)):
        found[each.section_id].append(each.station_id)
    return found


def _clash(code: str, message: Text) -> Finding:
    return Finding(code=code, severity="warns", message=message, advice=_ADVICE)
