"""The filter by department, which every long list of people has."""

from collections.abc import Callable, Iterable

from flask_babel import gettext as _

from depot.common.search_keys import sort_key
from depot.reference.staff.models import Person
from forms.web.listing import Filter, Row

NO_DEPARTMENT = "-"


def department_filters(rows: Iterable[Row], person_of: Callable[[Row], Person]) -> list[Filter[Row]]:
    """Gives none if nobody has a department. Names that differ only in case are one department."""
    names = sorted({person_of(row).department or "" for row in rows}, key=lambda name: (sort_key(name), name))
    spelt: dict[str, str] = {}
    for name in filter(None, names):
        spelt.setdefault(name.casefold(), name)
    options = {name: name for name in spelt.values()}
    if "" in names:
        options[NO_DEPARTMENT] = _("No department")

    def values(row: Row) -> list[str]:
        return [spelt.get((person_of(row).department or "").casefold(), NO_DEPARTMENT)]

    return [Filter("department", _("Department"), options, values)] if spelt else []
