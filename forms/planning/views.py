from datetime import date, datetime, timedelta
from typing import Any
from uuid import uuid4

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from depot.common import clock
from depot.common.schema import Schema
from depot.documents.timesheet.calendar import Calendar
from depot.documents.timesheet.months import Day, days_from
from depot.documents.timesheet.norms import month_norms
from depot.documents.tu3.payloads import FORM_KEY as ROUTE_SHEET
from depot.documents.tu3.trip import WORKS
from depot.findings import Finding
from depot.ledger.drafts import save_draft
from depot.planning import calls
from depot.planning.grid import grid_row
from depot.planning.models import Call
from depot.planning.outlook import NamedCall, named, next_calls
from depot.planning.proposal import proposed_call
from depot.planning.roster import Roster
from depot.reference.staff.accounts import with_role
from depot.reference.staff.models import Person
from depot.reference.staff.roles import Role
from depot.validation import parse
from forms.planning.screens import CallScreen
from forms.web.access import allow
from forms.web.context import db, me
from forms.web.departments import department_filters
from forms.web.drafts import is_final
from forms.web.listing import Column, Filter, listing
from forms.web.menu import MenuItem
from forms.web.pages import share_with_templates

blueprint = Blueprint("planning", __name__, url_prefix="/plan")
planners = allow(Role.CLERK, Role.DUTY_OFFICER)
readers = allow(Role.CLERK, Role.DUTY_OFFICER, Role.HEAD)
_ROWS = 25

MENU = [
    MenuItem("planning.grid", _l("Plan"), 22),
    MenuItem("planning.grid", _l("Crews by days"), 1, group="plan"),
    MenuItem("planning.due", _l("Calls of the next day"), 2, group="plan"),
    MenuItem("timesheet.absences", _l("Absences"), 3, group="plan"),
]

share_with_templates(
    blueprint, CALL_WORKS=WORKS, next_calls=lambda person: next_calls(db(), person, clock.now())
)


class _DayQuery(Schema):
    day: Day | None = None


def _today() -> date:
    return clock.now().astimezone(me().depot.zone).date()


def _asked_day() -> date:
    return parse(_DayQuery, {"day": request.args.get("day") or None}).day or _today()


@blueprint.get("")
@readers
def grid() -> ResponseReturnValue:
    depot, now, today = me().depot, clock.now(), _today()
    people = with_role(db(), depot.id, Role.DRIVER)
    days = days_from(today, today + timedelta(days=calls.DAYS_AHEAD))
    found = listing(
        people,
        search=lambda person: [person.name, person.staff_number],
        columns=[],
        filters=_grid_filters(people, now),
        page_size=_ROWS,
    )
    roster, norms = Roster(db(), depot, found.rows, now), month_norms(db(), depot.id)
    return render_template(
        "planning/grid.html",
        found=found,
        days=days,
        clashes=roster.clashes(),
        calendar=Calendar(db(), depot.id, norms, days[0].year, days[-1].year),
        rows=[grid_row(roster, person, days, norms, depot.zone, now) for person in found.rows],
    )


def _grid_filters(people: list[Person], now: datetime) -> list[Filter[Person]]:
    # Judging every crew's month takes a while, so it is done only when that is asked for.
    judged = Roster(db(), me().depot, people, now).turns if request.args.get("only") else {}

    def marks(person: Person) -> list[str]:
        planned = [turn for turn in judged[person.id] if turn.call]
        return ["planned" if planned else "unplanned", *("clashes" for turn in planned if turn.clashes)]

    options = {"clashes": _("With clashes"), "planned": _("With calls"), "unplanned": _("With no calls")}
    return [Filter("only", _("Show"), options, marks), *department_filters(people, lambda person: person)]


@blueprint.get("/due")
@readers
def due() -> ResponseReturnValue:
    now = clock.now()
    columns: list[Column[NamedCall]] = [
        Column("reported", _("Reporting time"), lambda row: row.call.reported),
        Column("crew", _("Crew"), lambda row: row.driver.name),
        Column("work", _("Work")),
        Column("sheet", _("Route sheet")),
    ]
    found = listing(
        named(db(), calls.open_calls(db(), me().depot_id, now, now + timedelta(days=1))),
        search=lambda row: [
            it.label for it in (row.driver, row.assistant, row.locomotive, row.section) if it
        ],
        columns=columns,
        page_size=25,
    )
    crews = {person for row in found.rows for person in (row.driver, row.assistant) if person}
    return render_template(
        "planning/due.html", found=found, roster=Roster(db(), me().depot, crews, now), now=now
    )


@blueprint.route("/calls/new", methods=["GET", "POST"])
@planners
def new_call() -> ResponseReturnValue:
    person_id = request.args.get("person", type=int)
    start = proposed_call(db(), me().depot, person_id, _asked_day(), clock.now())
    return _call_page(CallScreen(data=start), None)


@blueprint.route("/calls/<int:call_id>", methods=["GET", "POST"])
@planners
def edit_call(call_id: int) -> ResponseReturnValue:
    call = calls.find_call(db(), me().depot_id, call_id)
    if sheet_id := calls.issued_sheets(db(), me().depot_id, [call]).get(call.id):
        flash(_("This call has its route sheet already."), "warn")
        return redirect(url_for("tu3.show", document_id=sheet_id))
    return _call_page(CallScreen(obj=call), call)


def _call_page(form: CallScreen, replaced: Call | None) -> ResponseReturnValue:
    clashes: dict[datetime, list[Finding]] | None = None
    if details := form.read(calls.CallDetails):
        with form.catching():
            planned = calls.calls_from(db(), me().depot, details, clock.now())
            clashes = _clashes(planned, replaced)
            if is_final():
                calls.save_calls(db(), planned, replaced)
                db().commit()
                flash(_("Saved, with clashes.") if clashes else _("Saved."), "warn" if clashes else "good")
                return redirect(_grid_url())
    return render_template(
        "planning/call.html",
        form=form,
        call=replaced,
        repeats=calls.repeats_of(db(), me().depot, replaced, clock.now()) if replaced else [],
        clashes=clashes,
        now=clock.now(),
        back=_grid_url(),
    ), form.status()


def _clashes(planned: list[Call], replaced: Call | None) -> dict[datetime, list[Finding]]:
    """Finds by reporting time the clashes of these calls, and those that they bring on the crew's others."""
    depot, now = me().depot, clock.now()
    crew = [db().get_one(Person, person_id) for person_id in planned[0].crew_ids]
    before = Roster(db(), depot, crew, now, replaced=replaced).clashes()
    after = Roster(db(), depot, crew, now, unsaved=planned, replaced=replaced).clashes()
    own = {call.reported for call in planned}
    fresh = {
        start: [each for each in found if start in own or each not in before.get(start, ())]
        for start, found in sorted(after.items())
    }
    return {start: found for start, found in fresh.items() if found}


def _grid_url() -> str:
    """Leads back to the page of the grid that the planner came from."""
    kept: dict[str, Any] = {name: request.args.get(name) for name in ("q", "page", "department", "only")}
    return url_for(".grid", **kept)


@blueprint.post("/calls/<int:call_id>/remove")
@planners
def delete_call(call_id: int) -> ResponseReturnValue:
    call = calls.find_call(db(), me().depot_id, call_id)
    repeats = calls.repeats_of(db(), me().depot, call, clock.now()) if "repeats" in request.form else []
    for each in (call, *repeats):
        db().delete(each)
    db().commit()
    return redirect(_grid_url())


@blueprint.post("/calls/<int:call_id>/issue")
@allow(Role.DUTY_OFFICER)
def issue(call_id: int) -> ResponseReturnValue:
    """Opens a draft of the route sheet, filled in from the call. Only signing it makes a record."""
    call = calls.find_call(db(), me().depot_id, call_id)
    if sheet_id := calls.issued_sheets(db(), me().depot_id, [call]).get(call.id):
        return redirect(url_for("tu3.show", document_id=sheet_id))
    form, call.sheet_id = CallScreen(formdata=None, obj=call), str(uuid4())
    picks = (
        form.driver_id,
        form.assistant_id,
        form.locomotive_id,
        form.work,
        form.section_id,
        form.station_id,
    )
    typed = {field.name: [field.data] for field in picks if field.data}
    typed |= {field.name: [field.show()] for field in (form.reported, form.expected_end)}
    typed |= {"and_back": ["y"]} if call.and_back else {}
    save_draft(db(), me(), call.sheet_id, ROUTE_SHEET, typed)
    db().commit()
    return redirect(url_for("tu3.fill", draft_id=call.sheet_id))
