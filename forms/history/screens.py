"""Search filters, which are read from the query string."""

from collections.abc import Mapping

from flask import request
from flask_babel import _
from flask_babel import lazy_gettext as _l
from wtforms import HiddenField
from wtforms.widgets import TimeInput

from depot.audit.finding_titles import finding_title
from depot.brakes.verdicts import VERDICT_TITLES
from depot.documents.tu152.terms import DUE_TITLES
from depot.ledger.forms import all_forms
from depot.ledger.search.finder import widest_scope
from depot.ledger.search.paging import Scope
from depot.ledger.search.query_parser import findings_met
from depot.reference.fleet.models import Locomotive
from depot.reference.network.models import Section, Station
from depot.storage.base import ReferenceRow
from depot.storage.reference import labels
from forms.history.sorting import orders
from forms.web.context import db, me
from forms.web.fields import DayField, LineField, NumberField, PickField
from forms.web.filling import Screen, filled
from forms.web.languages import say
from forms.web.picks import depot_names, people_labels

_LISTS: Mapping[str, type[ReferenceRow]] = {
    "locomotive_id": Locomotive,
    "station_id": Station,
    "section_id": Section,
}
PERIOD_FIELDS = ("since", "since_time", "until", "until_time")
_SET_BY_LINKS = (
    *("state", "front_verdict", "cause", "open_days_from", "open_days_under", "overdue"),
    *("driver_id", "series", "with_norm", "counted"),
)


class PeriodScreen(Screen):
    """A filter by dates. A subclass's field that is named in `_LISTS` gets that list as its choices."""

    since = DayField(_l("From date"))
    until = DayField(_l("To date"))
    after = HiddenField()

    def __init__(self) -> None:
        super().__init__(formdata=request.args)
        for field in self:
            if isinstance(field, PickField) and field.name == "person_id":
                field.offer(people_labels(me().depot_id).items())
            elif isinstance(field, PickField) and field.name in _LISTS:
                field.offer(labels(db(), _LISTS[field.name], me().depot_id))

    def values(self) -> dict[str, object]:
        return dict(filled(self.data | {"after": self.after.data or None}))


class ScopedScreen(PeriodScreen):
    """A filter that can be widened to other depots, where there are any to read."""

    scope = PickField(_l("Where to look"))

    def __init__(self, scope: Scope = "depot") -> None:
        super().__init__()
        self._usual_scope = scope
        if self.scope.data or (widest_scope(me()) == "railway" and len(depot_names()) > 1):
            titles = {"depot": _("This depot"), "railway": _("The whole railway")}
            usual = titles.pop(scope)
            self.scope.offer(titles.items(), blank=usual)
        else:
            del self.scope

    def values(self) -> dict[str, object]:
        return {"scope": self._usual_scope} | super().values()


class FormScreen(ScopedScreen):
    """A filter of documents. Its period finds all that were live in it, unless the person says otherwise."""

    # The dates and the scope are declared again, so that each hour stands beside its own date.
    since = DayField(_l("From date"))
    since_time = LineField(_l("From the hour"), widget=TimeInput())
    until = DayField(_l("To date"))
    until_time = LineField(_l("To the hour"), widget=TimeInput())
    dated = PickField(_l("The period finds"))
    form = PickField(_l("Form"))
    scope = PickField(_l("Where to look"))

    def __init__(self, scope: Scope = "depot") -> None:
        super().__init__(scope)
        self.dated.offer([("opened", _("Those opened in it"))], blank=_("All that were live in it"))
        self.form.offer((key, form.title) for key, form in all_forms().items())

    def values(self) -> dict[str, object]:
        return {"dated": "live"} | super().values()


class SearchScreen(FormScreen):
    text = LineField(_l("Train, wagon, locomotive, surname, document's number or any words"))
    train = LineField(_l("Train number"))
    wagon = LineField(_l("Wagon number"))
    cut_out = PickField(_l("The wagon's brake"))
    margin_from = NumberField(_l("Pressing in hand, from %"))
    margin_under = NumberField(_l("Pressing in hand, under %"))
    locomotive_id = PickField(_l("Locomotive"))
    person_id = PickField(_l("Person"))
    station_id = PickField(_l("Station"))
    section_id = PickField(_l("Section"))
    verdict = PickField(_l("Verdict"))
    finding = PickField(_l("Finding"))
    # Declared again, so that it does not part the pairs above.
    scope = PickField(_l("Where to look"))
    sort = PickField(_l("Sort by"))
    # The dashboard's links set these. Each shows only while it is set.
    state = PickField(_l("State"))
    front_verdict = PickField(_l("Verdict at issue"))
    cause = PickField(_l("Cause of refusal"))
    open_days_from = NumberField(_l("Defect open for at least, days"))
    open_days_under = NumberField(_l("Defect open for under, days"))
    overdue = PickField(_l("Overdue now"))
    driver_id = PickField(_l("Driver"))
    series = LineField(_l("Series"))
    with_norm = PickField(_l("Route sheets"))
    counted = PickField(_l("Counted by"))

    def __init__(self) -> None:
        super().__init__()
        self.sort.offer(((each.key, str(each.title)) for each in orders()), blank=_("Newest first"))
        self.cut_out.offer([("yes", _("Cut out"))])
        self.verdict.offer(VERDICT_TITLES.items())
        self.finding.offer(_findings([*findings_met(db(), me().depot_id), self.finding.data]))
        states = (each for form in all_forms().values() for each in form.states.items())
        self.state.offer({key: state.title for key, state in states if key == self.state.data}.items())
        self.front_verdict.offer(VERDICT_TITLES.items())
        self.cause.offer(_findings([self.cause.data]))
        self.overdue.offer(DUE_TITLES.items())
        if self.driver_id.data:
            self.driver_id.offer(people_labels(me().depot_id).items())
        self.with_norm.offer([("yes", _("That have a norm"))])
        self.counted.offer([("certificates", _("The time of issue")), ("sheets", _("The crew's reporting"))])
        for name in _SET_BY_LINKS:
            if not request.args.get(name):
                del self[name]

    def values(self) -> dict[str, object]:
        return {name: value for name, value in super().values().items() if name != "sort"}

    def propose_widest_scope(self) -> None:
        """A train's certificates are in another depot's chain, so a new search starts with the railway."""
        if "scope" in self:
            self.scope.data = "railway"


def _findings(codes: list[str | None]) -> list[tuple[str, str]]:
    titled = ((code, say(finding_title(code))) for code in set(codes) if code)
    return sorted(titled, key=lambda pair: pair[1])
