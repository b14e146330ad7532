"""One repair, on the ruling of the TU-28."""

from typing import Any

from sqlalchemy.orm import Session

from depot.ledger.forms import Entries
from depot.logbook.terms import REPAIR_KINDS
from depot.repairs.life import repair_of
from depot.repairs.requests import CAPACITIES, PARTS

NAMES: dict[str, Any] = {"CAPACITIES": CAPACITIES, "PARTS": PARTS, "REPAIR_KINDS": REPAIR_KINDS}


def values(_session: Session, entries: Entries) -> dict[str, Any]:
    return {"repair": repair_of(entries)} | NAMES
