"""Whom and what the search boxes of a new route sheet offer first."""

from collections.abc import Iterable

from flask import request
from flask_babel import gettext as _

from depot.common import clock
from depot.documents.tu3.board import CrewStanding, crew_standings
from depot.documents.tu3.whereabouts import FLEET_STATES, whereabouts_of
from depot.reference.staff.accounts import with_role
from depot.reference.staff.roles import Role
from forms.tu3.lists import locomotives_offered
from forms.web.context import db, me
from forms.web.fields import PickField
from forms.web.languages import say
from forms.web.picks import distinct_labels


def _is_saving() -> bool:
    """A form that saves itself takes only its findings from the answer, so it needs no suggestions."""
    return "X-Live" in request.headers


def offer_crew(driver: PickField, *assistants: PickField) -> None:
    """The longest rested of the free come first. The second line says why another is not free."""
    people = with_role(db(), me().depot_id, Role.DRIVER)
    names = distinct_labels(people)
    crews = [] if _is_saving() else crew_standings(db(), me().depot, clock.now(), people)
    notes = _notes(crews)
    options = [(person.id, f"{names[person.id]}, {person.post.lower()}") for person in people]
    free = [crew for crew in crews if crew.state == "free"]
    # One who has not worked lately may be on leave.
    free.sort(key=lambda crew: (crew.away, crew.free_from is None, crew.free_from))
    for field in (driver, *assistants):
        field.offer(options)
        field.annotate(notes)
        fitting = [crew.person.id for crew in free if crew.person.is_assistant == (field is not driver)]
        field.suggest(fitting)


def _notes(crews: Iterable[CrewStanding]) -> dict[int, str]:
    at_work, resting = _("At work since %(time)s"), _("Resting; free from %(time)s")
    away, zone, notes = _("away from home"), me().depot.zone, {}
    for crew in crews:
        if crew.since:
            state = (at_work if crew.sheet else resting) % {
                "time": f"{crew.since.astimezone(zone):%d.%m %H:%M}"
            }
        else:
            state = away if crew.away else ""
        notes[crew.person.id] = " · ".join(filter(None, (crew.person.staff_number, state)))
    return notes


def suggest_free_locomotives(*fields: PickField) -> None:
    """The depot's own that are free come first, and of them those at the duty officer's station."""
    own = [each for each in locomotives_offered() if each.depot_id == me().depot_id]
    fleet = [] if _is_saving() else whereabouts_of(db(), own, clock.now())
    free = [each.status for each in fleet if each.state == "free"]
    free.sort(key=lambda status: status.station is not None and status.station.id != me().station_id)
    notes = {
        each.locomotive.id: " · ".join(filter(None, (say(FLEET_STATES[each.state].title), each.place)))
        for each in fleet
    }
    for field in fields:
        field.suggest(status.locomotive.id for status in free)
        field.annotate(notes)
