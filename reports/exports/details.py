"""The tables that have several rows for a document: its signatures, its wagons and its measurements."""

from collections.abc import Iterator, Sequence

from sqlalchemy.orm import Session

from depot.audit.happenings import happenings_of
from depot.audit.search import AuditSearch
from depot.brakes.request import MODES, TAIL_BLOCKS
from depot.common.search_keys import search_key
from depot.documents.brake_test.payloads import BrakeTest
from depot.documents.tu28.state import repair_of
from depot.documents.vu45.cut_outs import CutOut, cut_outs
from depot.documents.vu45.payloads import Assessed
from depot.documents.vu45.wagon_list import wagon_list
from depot.ledger.forms import Entries, of_kind
from depot.reference.staff.models import Person
from depot.text import text
from reports.exports.columns import Cell

Rows = Iterator[Sequence[Cell]]

_WHEN, _PLACE, _NAME = text("When", "Когда"), text("Place", "Место"), text("Signed by", "Подписал")
SIGNATURE_HEADINGS = (
    *(text("Record", "Запись №"), text("What", "Что"), _PLACE, _WHEN, text("Taken back", "Отметка снята")),
    *(_NAME, text("Post", "Должность"), text("Staff number", "Табельный номер")),
    *(text("Signed at", "Подписано"), text("Reason", "Причина")),
)
CUT_OUT_HEADINGS = (
    text("Cut out by", "Тормоз выключил"),
    text("Cut out at", "Когда выключен"),
    text("Cut out where", "Где выключен"),
)
WAGON_HEADINGS = (
    *(text("Position", "Позиция"), text("Wagon", "Вагон"), text("Axles", "Осей")),
    *(
        text("Tare, t", "Тара, т"),
        text("Cargo, t", "Груз, т"),
        text("Blocks", "Колодки"),
        text("Mode", "Режим"),
    ),
    *(text("Pressing per axle, tf", "Нажатие на ось, тс"), text("Brake on", "Тормоз включён")),
    *CUT_OUT_HEADINGS,
)
MEASUREMENT_HEADINGS = (
    *(text("Measurement", "Замер"), _PLACE, text("Stage", "Этап"), text("Value", "Значение")),
    *(text("Unit", "Единица"), text("At least", "Не менее"), text("At most", "Не более")),
    *(text("Within the limits", "В допуске"), _NAME, _WHEN),
)
_STAGES = {
    "before": text("before the repair", "до ремонта"),
    "after": text("after the repair", "после ремонта"),
}


def signature_rows(session: Session, entries: Entries) -> Rows:
    for told in happenings_of(entries):
        record = told.record
        staff_number = session.get_one(Person, record.signer_id).staff_number
        yield [
            *(record.number, told.what, told.place, told.at, told.withdrawn or None),
            *(record.signer_name, record.signer_post, staff_number, record.signed_at, record.reason),
        ]


def cut_out_cells(cut: CutOut | None) -> list[Cell]:
    return [cut.by, cut.at, cut.place] if cut else [None] * len(CUT_OUT_HEADINGS)


def wagon_rows(session: Session, entries: Entries, search: AuditSearch) -> Rows:
    """Gives each wagon as the certificate last listed it. A search for one wagon gives that one alone."""
    cuts, wanted = {each.wagon: each for each in cut_outs(entries)}, search.wagon_asked
    rows: dict[str | int, list[Cell]] = {}
    for entry in of_kind(entries, Assessed):
        for position, (wagon, counted) in enumerate(wagon_list(session, entry.payload), 1):
            cut = cuts.get(wagon.number or "")
            if wanted in (None, search_key(wagon.number or "")) and (cut or not search.cut_out):
                rows[wagon.number or position] = [
                    *(position, wagon.number, wagon.axles, wagon.tare_t, wagon.cargo_t),
                    *(wagon.blocks and TAIL_BLOCKS[wagon.blocks], counted.mode and MODES[counted.mode]),
                    *(counted.per_axle_tf if wagon.brake_on else 0, wagon.brake_on, *cut_out_cells(cut)),
                ]
    return iter(rows.values())


def measurement_rows(entries: Entries) -> Rows:
    if isinstance(test := entries[0].payload, BrakeTest):
        for made in (each for each in test.tries if each.value is not None):
            limits = (made.limit.least, made.limit.most) if made.limit else (None, None)
            yield [
                made.title,
                made.wagon,
                None,
                made.value,
                made.unit,
                *limits,
                made.passed,
                made.by.name,
                made.at,
            ]
        return
    for measurement in repair_of(entries).measurements.values():
        for entry in (*measurement.before[-1:], *measurement.after[-1:]):
            each, limit = entry.payload, entry.payload.limit
            yield [
                *(
                    limit.name,
                    each.place,
                    _STAGES[each.stage],
                    each.value,
                    limit.unit,
                    limit.least,
                    limit.most,
                ),
                *(each.within, entry.record.signer_name, entry.record.signed_at),
            ]
