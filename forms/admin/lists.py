"""The depot's lists, which share one pair of pages."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, cast

from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from sqlalchemy.orm import Session
from wtforms import Field

from depot.common.schema import Schema
from depot.reference.fleet.locomotives import LocomotiveDetails, save_locomotive
from depot.reference.fleet.models import Locomotive
from depot.reference.invitations.departments import has_come_in
from depot.reference.network.models import Section, Station
from depot.reference.network.places import SectionDetails, StationDetails, save_section, save_station
from depot.reference.staff.accounts import PersonDetails, save_person
from depot.reference.staff.models import Person
from depot.storage.base import ReferenceRow
from forms.admin.screens import LocomotiveScreen, PersonScreen, SectionScreen, StationScreen
from forms.web.departments import department_filters
from forms.web.fields import PickField
from forms.web.filling import Screen
from forms.web.listing import Column, Filter, Listing, listing


@dataclass(frozen=True)
class ReferenceList:
    title: object
    table: type[ReferenceRow]
    details: type[Schema]
    screen: type[Screen]
    save: Callable[[Session, Any, Any], object]
    columns: tuple[str, ...]
    """Fields of the screen that the list shows after each entry's name. Each pick-list is a filter."""


LISTS = {
    "staff": ReferenceList(
        _l("Staff"),
        Person,
        PersonDetails,
        PersonScreen,
        save_person,
        ("staff_number", "login", "role", "post", "department"),
    ),
    "stations": ReferenceList(
        _l("Stations"), Station, StationDetails, StationScreen, save_station, ("code",)
    ),
    "sections": ReferenceList(
        _l("Sections"),
        Section,
        SectionDetails,
        SectionScreen,
        save_section,
        ("descent_permille", "speed_limit_kmh", "braking_distance_m", "local_norm_per_100t"),
    ),
    "locomotives": ReferenceList(
        _l("Locomotives"),
        Locomotive,
        LocomotiveDetails,
        LocomotiveScreen,
        save_locomotive,
        ("kind", "year_built"),
    ),
}


def entries_listing(kind: ReferenceList, rows: list[ReferenceRow], form: Screen) -> Listing[ReferenceRow]:
    """Lists the entries under the labels of their own screen."""
    fields = [form[name] for name in kind.columns]
    filters = [_filter_by(field) for field in fields if isinstance(field, PickField)]
    uses = {"yes": _("In use"), "no": _("Retired")}
    filters.append(Filter("active", _("State"), uses, lambda row: ["yes" if row.active else "no"]))
    if kind.table is Person:
        filters += [_arrival_filter(), *department_filters(rows, lambda row: cast(Person, row))]
    columns: list[Column[ReferenceRow]] = [Column("name", kind.title, attrgetter("label"))]
    columns += [Column(field.name, field.label.text, _shown_value(field)) for field in fields]
    values = [column.value for column in columns if column.value]
    return listing(
        rows, search=lambda row: [value(row) for value in values], columns=columns, filters=filters
    )


def _arrival_filter() -> Filter[Any]:
    arrivals = {"no": _("Have not come in"), "yes": _("Have come in")}

    def values(person: Person) -> list[str]:
        return ["yes" if has_come_in(person) else "no"] if person.active else []

    return Filter("come_in", _("First sign-in"), arrivals, values)


def _shown_value(field: Field) -> Callable[[ReferenceRow], object]:
    if not isinstance(field, PickField):
        return attrgetter(field.name)
    titles = field.titles
    return lambda row: titles.get(str(getattr(row, field.name)))


def _filter_by(field: PickField) -> Filter[ReferenceRow]:
    def values(row: ReferenceRow) -> list[str]:
        if isinstance(row, Person) and field.name == "role":
            return list(row.roles)
        return [str(getattr(row, field.name))]

    return Filter(field.name, field.label.text, field.titles, values)
