from flask import request
from flask_babel import lazy_gettext as _l
from wtforms import HiddenField

from depot.brakes.verdicts import VERDICT_TITLES
from depot.fleet.tables import Locomotive
from depot.ledger.forms import all_forms
from depot.network.tables import Section, Station
from depot.staff.tables import Person
from depot.storage.reference import listed
from forms.web.context import db, me
from forms.web.fields import DayField, LineField, PickField
from forms.web.filling import Screen, filled


class SearchScreen(Screen):
    text = LineField(_l("Train, surname or other words"))
    form = PickField(_l("Form"))
    since = DayField(_l("From date"))
    until = DayField(_l("To date"))
    train = LineField(_l("Train number"))
    verdict = PickField(_l("Verdict"))
    locomotive_id = PickField(_l("Locomotive"))
    station_id = PickField(_l("Station"))
    section_id = PickField(_l("Section"))
    person_id = PickField(_l("Person"))
    after = HiddenField()

    def __init__(self) -> None:
        super().__init__(formdata=request.args)
        self.form.offer((key, form.title) for key, form in all_forms().items())
        self.verdict.offer(VERDICT_TITLES.items())
        lists = {
            self.locomotive_id: Locomotive,
            self.station_id: Station,
            self.section_id: Section,
            self.person_id: Person,
        }
        for field, table in lists.items():
            field.offer_rows(listed(db(), table, me().depot_id, retired=True))

    def values(self) -> dict[str, object]:
        return dict(filled(self.data | {"after": self.after.data or None}))
