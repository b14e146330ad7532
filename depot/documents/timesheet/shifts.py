"""Reads people's shifts over weeks, whether or not their sheets are accepted yet."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.documents.crew_book.time import Shift, minutes_between
from depot.documents.tu3.lookup import add_shift
from depot.documents.tu3.models import SheetRow, ShiftRow
from depot.storage.long_lists import among

LOOK_BACK = timedelta(days=14)
"""Longer than any tour or rest, so the shifts before it do not bear on what follows."""


@dataclass(frozen=True)
class SheetShift:
    document_id: str
    serial: int
    state: str
    shift: Shift
    """While the sheet is in work, it ends now, or at its start if that is still ahead."""


def sheet_shifts(
    session: Session, person_ids: Collection[int], since: datetime, until: datetime, now: datetime
) -> dict[int, list[SheetShift]]:
    """Finds the shifts that began between two moments, by person, in order of time."""
    found: dict[int, list[SheetShift]] = {person_id: [] for person_id in person_ids}
    query = (
        select(
            *(ShiftRow.person_id, ShiftRow.document_id, SheetRow.serial, SheetRow.state),
            *(ShiftRow.started_at, ShiftRow.ended_at, ShiftRow.work_min, ShiftRow.rests_away),
        )
        .join(SheetRow, SheetRow.document_id == ShiftRow.document_id)
        .where(among(ShiftRow.person_id, found), ShiftRow.started_at >= since, ShiftRow.started_at < until)
        .order_by(ShiftRow.started_at)
    )
    for person_id, document_id, serial, state, start, ended, work_min, away in session.execute(query):
        end = ended or max(start, now)
        shift = Shift(start, end, minutes_between(start, end) if work_min is None else work_min, away)
        found[person_id].append(SheetShift(document_id, serial, state, shift))
    return found


def merged(on_sheets: Collection[SheetShift]) -> list[Shift]:
    """The shifts, with hours that two sheets repeat counted once."""
    shifts: list[Shift] = []
    for each in on_sheets:
        add_shift(shifts, each.shift)
    return shifts
