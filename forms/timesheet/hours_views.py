"""The depot's timesheet, one person's month, and the sheets behind each total."""

from collections.abc import Callable, Collection
from functools import partial
from operator import attrgetter
from typing import Any

from flask import render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from depot.common import clock
from depot.documents.timesheet.actions import has_ended, unaccepted_count
from depot.documents.timesheet.energy import totals_of
from depot.documents.timesheet.hours import HOURS_TITLES, total_of
from depot.documents.timesheet.lines import PersonHours, lines_of
from depot.documents.timesheet.report import MonthReport
from depot.documents.timesheet.sheets import PARTS_OF_WORK, CountedSheet, counted_sheets
from depot.planning.outlook import availability
from depot.reference.staff.events import note_event
from depot.reference.staff.roles import Role
from forms.timesheet.routing import (
    asked,
    asked_report,
    blueprint,
    open_report,
    readers,
    readers_and_drivers,
)
from forms.web.access import allow
from forms.web.context import db, me
from forms.web.departments import department_filters
from forms.web.downloads import download
from forms.web.languages import language
from forms.web.listing import Column, Filter, listing
from reports.month.hours import hours_pdf, hours_xlsx


@blueprint.get("")
@readers
def hours() -> ResponseReturnValue:
    report, now = open_report(asked()), clock.now()
    columns: list[Column[PersonHours]] = [
        Column("name", _("Person"), attrgetter("person.name")),
        *(Column(key, title, attrgetter(f"hours.{key}"), figure=True) for key, title in HOURS_TITLES.items()),
        Column("overtime_min", _("Overtime"), attrgetter("hours.overtime_min"), figure=True),
        Column("year", _("Overtime this year"), figure=True),
        Column("days_off", _("Days off"), figure=True),
    ]
    found = listing(
        report.people,
        search=lambda row: [row.person.name, row.person.staff_number],
        columns=columns,
        filters=_people_filters(report),
    )
    return render_template(
        "timesheet/hours.html",
        report=report,
        month=report.month,
        found=found,
        lines=lines_of(report.working, found.rows, now),
        total=total_of(each.hours for each in found.matching),
        overtime_min=sum(each.hours.overtime_min for each in found.matching),
        unaccepted=unaccepted_count(db(), report.depot, report.month),
        ended=has_ended(report.month, report.depot, now),
    )


def _people_filters(report: MonthReport) -> list[Filter[PersonHours]]:
    tests: dict[str, tuple[str, Callable[[PersonHours], Any]]] = {
        "worked": (_("With hours"), lambda row: row.hours.work_min),
        "overtime": (_("With overtime"), lambda row: row.hours.overtime_min),
        "absent": (_("With an absence"), lambda row: report.working.absent[row.person.id]),
        "corrected": (_("Corrected after the closing"), lambda row: row.person.id in report.corrected_lines),
    }
    options = {key: title for key, (title, _test) in tests.items()}
    filters: list[Filter[PersonHours]] = [
        Filter("only", _("Show"), options, lambda row: [key for key in tests if tests[key][1](row)])
    ]
    return filters + department_filters(report.people, lambda row: row.person)


@blueprint.get("/hours.<any(xlsx, pdf):kind>")
@readers_and_drivers
def hours_file(kind: str) -> ResponseReturnValue:
    report, now = asked_report(), clock.now()
    content = hours_xlsx(report, now, language()) if kind == "xlsx" else hours_pdf(report, now)
    note_event(db(), me(), "export", f"timesheet {report.month}: {kind.upper()}")
    db().commit()
    return download(content, f"timesheet-{report.month}.{kind}", inline=kind == "pdf")


@blueprint.get("/mine")
@allow(Role.DRIVER)
def mine() -> ResponseReturnValue:
    return person(me().id)


@blueprint.get("/people/<int:person_id>")
@readers_and_drivers
def person(person_id: int) -> ResponseReturnValue:
    report, now = open_report(asked(), person_id), clock.now()
    (line,) = lines_of(report.working, report.people, now)
    return render_template(
        "timesheet/person.html",
        report=report,
        month=report.month,
        line=line,
        sheets=counted_sheets(report.working, person_id),
        energy=totals_of(report.uses),
        available=availability(db(), line.person, now),
    )


@blueprint.get("/sheets")
@readers_and_drivers
def sheets() -> ResponseReturnValue:
    report = asked_report()
    parts = {key: HOURS_TITLES[key] for key in PARTS_OF_WORK}
    columns: list[Column[CountedSheet]] = [
        Column("serial", _("Route sheet"), attrgetter("serial")),
        Column("reported", _("Reporting time"), attrgetter("reported")),
        Column("name", _("Person"), attrgetter("name")),
        *(Column(key, title, attrgetter(key), figure=True) for key, title in parts.items()),
    ]
    found = listing(
        counted_sheets(report.working, report.only.id if report.only else None),
        search=lambda row: [row.serial, row.name, row.staff_number],
        columns=columns,
        filters=[
            Filter(
                "part", _("Kind of hours"), parts, lambda row: [key for key in parts if getattr(row, key)]
            ),
            *_filters_of_their_people(report),
        ],
    )
    totals = {key: sum(map(attrgetter(key), found.matching)) for key in parts}
    return render_template(
        "timesheet/sheets.html", report=report, month=report.month, found=found, totals=totals
    )


def _filters_of_their_people(report: MonthReport) -> list[Filter[CountedSheet]]:
    """The total of a narrowed timesheet opens the sheets of those same people."""
    if not request.args.keys() & {"only", "department"}:
        return []
    people = {each.person.id: each for each in report.people}
    return [
        Filter(it.key, it.title, it.options, partial(_values_of_person, it, people))
        for it in _people_filters(report)
        if it.chosen is not None
    ]


def _values_of_person(
    chosen: Filter[PersonHours], people: dict[int, PersonHours], sheet: CountedSheet
) -> Collection[Any]:
    return chosen.values(people[sheet.person_id])
