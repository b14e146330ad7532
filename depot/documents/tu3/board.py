"""The duty officer's board: open route sheets, and which crews are working or resting."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from functools import partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.documents.crew_book.norms import CrewNorms, crew_norms
from depot.documents.crew_book.time import Shift, free_from, nights_running
from depot.documents.tu3.lookup import shifts_before
from depot.documents.tu3.models import SheetRow, ShiftRow
from depot.documents.tu3.state import AT_WORK
from depot.documents.tu3.whereabouts import holding_now
from depot.ledger.forms import State
from depot.reference.fleet.models import Locomotive
from depot.reference.network.models import Depot
from depot.reference.staff.accounts import with_role
from depot.reference.staff.models import Person
from depot.reference.staff.roles import Role
from depot.text import text

OPEN = ("handed_in", "returned", *AT_WORK)
CREW_STATES = {
    "overworked": State(text("At work too long", "Работают сверх нормы"), "bad"),
    "at_work": State(text("At work", "В работе"), "plain"),
    "resting": State(text("Resting", "Отдыхают"), "plain"),
    "free": State(text("Free", "Свободны"), "good"),
}
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class CrewStanding:
    person: Person
    sheet: SheetRow | None = None
    """The route sheet that this person is working on."""
    overworked: bool = False
    free_from: datetime | None = None
    """When the last rest ended or will end. None for one who has not worked lately."""
    resting_until: datetime | None = None
    away: bool = False
    count_nights_left: Callable[[], int] | None = None
    """Given if the last shift ended within a day. Only a page of the crews' table needs the count."""

    @property
    def no_more_nights(self) -> bool:
        return self.count_nights_left is not None and self.count_nights_left() <= 0

    @property
    def state(self) -> str:
        if self.sheet:
            return "overworked" if self.overworked else "at_work"
        return "resting" if self.resting_until else "free"

    @property
    def since(self) -> datetime | None:
        """When the work began, or when the rest will end."""
        return self.sheet.reported_at if self.sheet else self.resting_until


@dataclass(frozen=True)
class OpenSheet:
    row: SheetRow
    locomotive: str
    driver: str


def open_sheets(session: Session, depot_id: int) -> list[OpenSheet]:
    """The sheets that are neither accepted nor cancelled, the oldest first."""
    query = (
        select(SheetRow, Locomotive.label_in_sql(), Person.name)
        .join(Locomotive, Locomotive.id == SheetRow.locomotive_id)
        .join(Person, Person.id == SheetRow.driver_id)
        .where(SheetRow.depot_id == depot_id, SheetRow.state.in_(OPEN))
    )
    return [OpenSheet(*row) for row in session.execute(query.order_by(SheetRow.reported_at))]


def crew_standings(
    session: Session, depot: Depot, now: datetime, people: Sequence[Person] | None = None
) -> list[CrewStanding]:
    """Of all the depot's crews, unless `people` are given."""
    people = with_role(session, depot.id, Role.DRIVER) if people is None else people
    norms = crew_norms(session, depot.id)
    working = dict(
        session.execute(
            select(ShiftRow.person_id, SheetRow)
            .join(SheetRow, ShiftRow.document_id == SheetRow.document_id)
            .where(SheetRow.depot_id == depot.id, holding_now(now))
            .order_by(SheetRow.reported_at.desc())
        ).all()
    )
    past = shifts_before(session, [person.id for person in people if person.id not in working], now)
    longest = timedelta(hours=float(norms.longest_work_h))
    standings = []
    for person in people:
        if sheet := working.get(person.id):
            standings.append(CrewStanding(person, sheet, overworked=now - sheet.reported_at > longest))
        elif (free := free_from(shifts := past[person.id], norms)) is None:
            standings.append(CrewStanding(person))
        else:
            nights_left = partial(_nights_left, shifts, norms, depot.zone)
            standings.append(
                CrewStanding(
                    person,
                    free_from=free,
                    resting_until=free if free > now else None,
                    away=shifts[-1].rests_away,
                    count_nights_left=nights_left if now - shifts[-1].end < _DAY else None,
                )
            )
    return standings


def _nights_left(shifts: Sequence[Shift], norms: CrewNorms, zone: tzinfo) -> int:
    return norms.most_nights - nights_running(shifts, norms, zone)
