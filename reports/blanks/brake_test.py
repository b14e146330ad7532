"""The protocol of a brake test: every try, in order of time."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from depot.ledger.forms import Entry, Payload


def values(_session: Session, entries: Sequence[Entry[Payload]]) -> dict[str, Any]:
    return {"test": entries[0].payload}
