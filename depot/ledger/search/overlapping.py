"""Finds the documents that were live in a period, although they were opened before or after it."""

from collections.abc import Iterator
from datetime import datetime

from sqlalchemy import ColumnElement, or_, select, union_all
from sqlalchemy.orm import Session

from depot.ledger.lifetimes import SPANS
from depot.ledger.models import Document
from depot.ledger.search.planner import Plan, has_row
from depot.storage.rows import table_of

_NEAR = table_of(Document).alias("near").c


def overlapping(
    session: Session, plan: Plan, start: datetime | None, end: datetime | None, below: int, limit: int
) -> list[int]:
    """Gives the highest numbers under `below` that pass the plan's filters. `end` is not in the period."""
    if not all(plan.filters):
        return []
    parts = (
        select(_NEAR.number).where(_NEAR.depot_id == plan.depot_id, *conditions)
        for conditions in _ranges(start, end)
    )
    # Materialised, the few candidates lead whatever the database thinks of the filters.
    near = union_all(*parts).cte("candidates").prefix_with("MATERIALIZED")
    same = select(Document.number).where(Document.depot_id == plan.depot_id, Document.number == near.c.number)
    matches = (or_(*(posting.holds() for posting in one)) for one in plan.filters)
    query = select(near.c.number).where(near.c.number < below, has_row(same.where(*matches).correlate(near)))
    return list(session.scalars(query.order_by(near.c.number.desc()).limit(limit)))


def _ranges(start: datetime | None, end: datetime | None) -> Iterator[list[ColumnElement[bool]]]:
    """Each is one range of the index on depot, span and opening."""
    for span, furthest in enumerate((*SPANS, None)):
        if start:
            earlier = [_NEAR.opened_at < start, *([_NEAR.opened_at >= start - furthest] if furthest else [])]
            yield [_NEAR.span == span, *earlier, or_(_NEAR.live_until.is_(None), _NEAR.live_until >= start)]
        if end:
            later = [_NEAR.opened_at >= end, *([_NEAR.opened_at < end + furthest] if furthest else [])]
            yield [_NEAR.span == span, *later, _NEAR.live_from < end]
