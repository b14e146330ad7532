"""What each record of a document tells of: what happened, where, and when it did."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from depot.documents.forced_stop.payloads import ForcedStop
from depot.documents.tu3 import payloads as sheet_payloads
from depot.documents.tu3.order import EVENTS
from depot.documents.tu3.road_payloads import MotionChecked, StoppedOnLine
from depot.documents.tu3.state import RouteSheet, sheet_of
from depot.documents.tu152.payloads import Described, Logged, Metered, Secured, Stamp
from depot.documents.tu152.state import LogEntry
from depot.documents.tu152.terms import CHECKS
from depot.documents.vu45.payloads import HandedOver, RoadTest, Sheet
from depot.ledger.forms import Entries, Entry, Payload
from depot.ledger.models import Record
from depot.text import Text, text

_NAMED = text("{title}: {what}", "{title}: {what}")


@dataclass(frozen=True)
class Happening:
    record: Record
    at: datetime
    """The time that the record states, else that of its signing."""
    what: Text
    place: str | None = None
    withdrawn: bool = False
    """A later record took it back."""


def happenings_of(entries: Entries) -> list[Happening]:
    """One for each record, in their order."""
    if entries[0].record.form == sheet_payloads.FORM_KEY:
        sheet = sheet_of(entries)
        return [_of_sheet(sheet, entry) for entry in entries]
    found = [_plain(entry) for entry in entries]
    if isinstance(entries[0].payload, Logged):
        # A time may have been corrected since.
        log = LogEntry(entries)
        times = {log.first.id: log.opening.at}
        times |= {each.record.id: each.payload.at for each in filter(None, [log.acceptance])}
        return [replace(each, at=times.get(each.record.id, each.at)) for each in found]
    return found


def unmarked_movements(entries: Entries) -> Iterator[Happening]:
    """The arrivals and departures that a crew wrote on its sheet without having marked them."""
    if entries[0].record.form != sheet_payloads.FORM_KEY or not (sheet := sheet_of(entries)).versions:
        return
    last = sheet.versions[-1]
    marked = {(sheet.place_of(point), at) for point, at in sheet.marks.items()}
    for stop in last.payload.trip.stops:
        for event, at in (("arrived", stop.arrived), ("departed", stop.departed)):
            if at and (stop.place, at) not in marked:
                what = text("{event}, as handed in", "{event} по сданному маршруту", event=EVENTS[event])
                yield Happening(last.record, at, what, stop.place)


def _of_sheet(sheet: RouteSheet, entry: Entry[Payload]) -> Happening:
    record, payload = entry.record, entry.payload
    match payload:
        case sheet_payloads.Marked():
            point = payload.event, payload.position
            withdrawn = sheet.marks.get(point) != payload.at
            return Happening(record, payload.at, EVENTS[payload.event], sheet.place_of(point), withdrawn)
        case MotionChecked() | StoppedOnLine():
            return Happening(record, payload.at, _NAMED.fill(title=payload.title, what=payload.summary))
        case sheet_payloads.Unmarked():
            what = _NAMED.fill(title=payload.title, what=EVENTS[payload.event])
            return Happening(
                record, record.signed_at, what, sheet.place_of((payload.event, payload.position))
            )
    return _plain(entry)


def _plain(entry: Entry[Payload]) -> Happening:
    payload, what, place = entry.payload, entry.payload.title, None
    match payload:
        case Sheet() | Metered():
            place = payload.station.name
        case RoadTest() | HandedOver():
            place = payload.place
        case ForcedStop() | Secured():
            what = _NAMED.fill(title=what, what=payload.place)
        case Described():
            what = _NAMED.fill(title=what, what=payload.unit)
        case Stamp():
            what = _NAMED.fill(title=what, what=CHECKS[payload.check])
    original = payload.original if isinstance(payload, Sheet) else None
    return Happening(entry.record, original.issued_at if original else entry.record.signed_at, what, place)
