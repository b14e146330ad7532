"""A search as a table: a row for each document, or for each of its signatures, wagons or measurements."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, tzinfo
from typing import Any, Literal

from sqlalchemy.orm import Session

from depot.audit.finding_titles import finding_title
from depot.audit.search import AuditSearch
from depot.brakes.verdicts import VERDICT_TITLES
from depot.common.search_keys import search_key
from depot.documents.vu45.cut_outs import cut_outs
from depot.ledger.forms import Entries, all_forms
from depot.reference.staff.models import Person
from depot.text import Text, text
from reports.document_numbers import shown_number
from reports.exports import details
from reports.exports.brake_columns import BRAKE_TEST, CERTIFICATE
from reports.exports.columns import Cell, Column, FormColumns, column, nth
from reports.exports.crew_columns import CREW_BOOK, ROUTE_SHEET
from reports.exports.found import Found, found_by
from reports.exports.locomotive_columns import LOG_ENTRY, REPAIR
from reports.exports.road_columns import FORCED_STOP, TRIP_RECORD
from reports.spreadsheets import Sheet, Value

TableName = Literal["documents", "signatures", "wagons", "measurements"]

_TITLES = {
    "documents": text("Documents", "Документы"),
    "signatures": text("Signatures", "Подписи"),
    "wagons": text("Wagons", "Вагоны"),
    "measurements": text("Measurements", "Замеры"),
}
_OF_FORM: dict[str, FormColumns[Any]] = {
    "vu45": CERTIFICATE,
    "tu3": ROUTE_SHEET,
    "brake_test": BRAKE_TEST,
    "tu152": LOG_ENTRY,
    "tu28": REPAIR,
    "crew_book": CREW_BOOK,
    "forced_stop": FORCED_STOP,
    "trip_record": TRIP_RECORD,
}
_VERDICTS = {str(key): title for key, title in VERDICT_TITLES.items()}
_UNREADABLE = text("A record cannot be read", "Запись не читается")
_YES_NO = {True: text("yes", "да"), False: text("no", "нет")}


def _state(found: Found) -> Text:
    return (
        all_forms()[found.document.form].states[found.document.state].title if found.entries else _UNREADABLE
    )


def _findings(found: Found) -> Text | None:
    titles = [finding_title(code) for code in found.findings]
    return Text(en="; ".join(t.en for t in titles), ru="; ".join(t.ru for t in titles)) if titles else None


_FIRST: list[Column[Found]] = [
    column("Number", "Номер", lambda f: shown_number(f.document.form, f.document.title, f.document.number)),
    column("Opened", "Открыт", lambda f: f.document.opened_at),
    column("Form", "Форма", lambda f: all_forms()[f.document.form].title),
    column("Document", "Документ", lambda f: f.document.title),
    column("State", "Состояние", _state),
    column("Verdict", "Заключение", lambda f: _VERDICTS.get(f.document.verdict or "")),
    column("Train", "Поезд", lambda f: ", ".join(f.trains) or None),
    column("Locomotive", "Локомотив", lambda f: f.locomotive),
    column("Station", "Станция", lambda f: f.station),
    column("Section", "Участок", lambda f: f.section),
]
_WHOLE: list[Column[Found]] = [
    column("Findings", "Замечания", _findings),
    column("Live from", "Начало действия", lambda f: f.document.live_from),
    column("Live until", "Конец действия", lambda f: f.document.live_until),
    column("Opened by", "Открыл", lambda f: f.document.author_name),
    column(
        "Last signed by", "Последняя подпись", lambda f: nth(f.entries, -1, lambda e: e.record.signer_name)
    ),
]
_LAST: list[Column[Found]] = [
    column("Depot", "Депо", lambda f: f.depot),
    column("Id", "Идентификатор", lambda f: f.document.id),
]


def search_table(
    table: TableName, session: Session, reader: Person, search: AuditSearch, language: str
) -> Sheet:
    """Its rows are read from the database as they are taken."""
    headings, rows_of, forms = _middle(table, session, search)
    zone = reader.depot.zone
    rows = (
        [
            None if cell is None else _value(cell, zone, language)
            for cell in (*_cells(_FIRST, found), *middle, *_cells(_LAST, found))
        ]
        for found in found_by(session, reader, search, forms)
        for middle in rows_of(found)
    )
    every = [*(each.heading for each in _FIRST), *headings, *(each.heading for each in _LAST)]
    return Sheet(_TITLES[table].in_language(language), [each.in_language(language) for each in every], rows)


_RowsOf = Callable[[Found], Iterable[Sequence[Cell]]]


def _middle(
    table: TableName, session: Session, search: AuditSearch
) -> tuple[Sequence[Text], _RowsOf, Sequence[str] | None]:
    """Gives the table's own headings, what fills them, and the forms that have rows in it."""

    def of_entries(rows: Callable[[Entries], details.Rows], width: int) -> _RowsOf:
        return lambda found: rows(found.entries) if found.entries else [[None] * width]

    if table == "signatures":
        headings: Sequence[Text] = details.SIGNATURE_HEADINGS
        return headings, of_entries(lambda each: details.signature_rows(session, each), len(headings)), None
    if table == "wagons":
        headings = details.WAGON_HEADINGS
        return (
            headings,
            of_entries(lambda each: details.wagon_rows(session, each, search), len(headings)),
            ["vu45"],
        )
    if table == "measurements":
        headings = details.MEASUREMENT_HEADINGS
        return headings, of_entries(details.measurement_rows, len(headings)), ["tu28", "brake_test"]
    return (*_document_table(search), None)


def _document_table(search: AuditSearch) -> tuple[Sequence[Text], _RowsOf]:
    """A search of one form has that form's columns alone, and one for a wagon says who cut it out."""
    forms = {key: each for key, each in _OF_FORM.items() if search.form in (None, key)}
    headings = list(dict.fromkeys(each.heading for form in forms.values() for each in form.columns))
    places = {key: [headings.index(each.heading) for each in form.columns] for key, form in forms.items()}
    wagon = search.wagon_asked

    def row_of(found: Found) -> Iterable[Sequence[Cell]]:
        figures: list[Cell] = [None] * len(headings)
        if found.entries and (key := found.document.form) in forms:
            for place, cell in zip(places[key], forms[key].cells(found.entries), strict=True):
                figures[place] = cell
        cuts = (each for each in cut_outs(found.entries) if search_key(each.wagon) == wagon)
        return [
            [*(details.cut_out_cells(next(cuts, None)) if wagon else ()), *figures, *_cells(_WHOLE, found)]
        ]

    return [
        *(details.CUT_OUT_HEADINGS if wagon else ()),
        *headings,
        *(each.heading for each in _WHOLE),
    ], row_of


def _cells(columns: Sequence[Column[Found]], found: Found) -> list[Cell]:
    return [each.value(found) for each in columns]


def _value(cell: Cell, zone: tzinfo, language: str) -> Value:
    if isinstance(cell, bool):
        return _YES_NO[cell].in_language(language)
    if isinstance(cell, datetime):
        return cell.astimezone(zone)
    return cell.in_language(language) if isinstance(cell, Text) else cell
