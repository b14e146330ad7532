"""Intersects filters in a time that does not grow with the history.

An index lists the documents of each value by number. The sparsest filter leads, and each of its documents
is tried against the others. The queries leave a planner next to no choice.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Select,
    and_,
    func,
    literal,
    literal_column,
    or_,
    select,
    text,
    union_all,
)
from sqlalchemy.orm import Session

from depot.ledger.models import Document, Term
from depot.storage.base import MAX_ID
from depot.storage.rows import table_of

MOST_TRIED = 2000
"""Documents tried for one page. Where common filters seldom meet, the page ends short and has a `next`."""

_LEAST_SHARE = 250
# These are plain tables, since a statement over them is built several times faster than one over classes.
_LISTED = {table: table_of(table).alias("listed") for table in (Document, Term)}
_PROBED = {table: table_of(table).alias("probed") for table in (Document, Term)}
_ONE: ColumnElement[int] = literal_column("1")


@dataclass(frozen=True)
class Posting:
    """The documents with these values, which are the columns before `number` in an index of the table."""

    table: type[Document] | type[Term]
    values: Mapping[str, object]
    checks: Sequence[ColumnElement[bool]] = ()
    """Further conditions on `Document`, which no index serves."""

    def holds(self) -> ColumnElement[bool]:
        same = [getattr(self.table, name) == value for name, value in self.values.items()]
        if self.table is Term:
            same = [has_row(select(_ONE).where(*same, Term.number == Document.number).correlate(Document))]
        return and_(*same, *self.checks)

    def lists(self, number: Any) -> ColumnElement[bool]:
        """Tests a document by the index alone: quicker than `holds`, but with false positives."""
        probed = _PROBED[self.table]
        same = [probed.c[name] == value for name, value in self.values.items()]
        return has_row(select(_ONE).where(*same, probed.c.number == number).correlate_except(probed))

    def numbers(self, low: int, high: int) -> Select[int]:
        listed = _LISTED[self.table].c
        same = [listed[name] == value for name, value in self.values.items()]
        query: Select[int] = select(listed.number).where(*same, listed.number.between(low, high))
        return query.order_by(listed.number.desc())


Filter = Sequence[Posting]
"""A document matches if any of the postings has it. An empty filter matches nothing."""


@dataclass
class Plan:
    depot_id: int
    filters: list[Filter] = field(default_factory=list)
    checks: list[ColumnElement[bool]] = field(default_factory=list)
    """Conditions on `Document` that nearly all between `low` and `high` meet."""
    low: int = 1
    high: int = MAX_ID


def term(depot_id: int, kind: str, key: str, checks: Sequence[ColumnElement[bool]] = ()) -> Posting:
    return Posting(Term, {"depot_id": depot_id, "kind": kind, "key": key}, checks)


def has_row(query: Select[Any]) -> ColumnElement[bool]:
    """EXISTS, in a shape that PostgreSQL cannot turn into a join over the whole table."""
    return query.limit(1).scalar_subquery().is_not(None)


@contextmanager
def in_index_order(session: Session) -> Iterator[None]:
    """Keeps PostgreSQL from reading a whole posting and sorting it, as it would with stale statistics.

    The page's other queries need bitmap scans, or they read whole tables.
    """
    is_postgresql = session.get_bind().dialect.name == "postgresql"
    if is_postgresql:
        session.execute(text("SET LOCAL enable_bitmapscan = off"))
    yield
    if is_postgresql:
        session.execute(text("SET LOCAL enable_bitmapscan = DEFAULT"))


def newest(session: Session, plan: Plan, limit: int) -> tuple[list[int], int | None]:
    """The numbers of the documents that match, and the number below which more may lie."""
    filters = plan.filters or [[Posting(Document, {"depot_id": plan.depot_id})]]
    if not all(filters) or plan.low > plan.high:
        return [], None
    low = plan.low
    if len(filters) > 1:
        filters, low = _sparsest_first(session, plan, filters, limit)
    elif checked := [posting for posting in filters[0] if posting.checks]:
        _, low = _sparsest_first(session, plan, [checked], limit)
    if not all(filters):
        return [], None
    leading, *others = filters
    matches = [or_(*(each.holds() for each in one)) for one in others]
    branches = []
    for posting in leading:
        listed, tried = _LISTED[posting.table], posting.numbers(low, plan.high)
        # Most candidates fail, so test them on the indexes before their scattered rows are read.
        tried = tried.where(*(one[0].lists(listed.c.number) for one in others if len(one) == 1))
        if conditions := [*posting.checks, *plan.checks, *matches]:
            same = select(_ONE).where(Document.depot_id == plan.depot_id, Document.number == listed.c.number)
            tried = tried.where(has_row(same.where(*conditions).correlate(listed)))
        branches.append(select(tried.limit(limit + 1).subquery()))
    found = sorted(set(session.scalars(union_all(*branches))), reverse=True)
    if len(found) > limit:
        return found[:limit], found[limit - 1]
    return found, low if low > plan.low else None


def _sparsest_first(
    session: Session, plan: Plan, filters: list[Filter], limit: int
) -> tuple[list[Filter], int]:
    """Orders the filters by how few recent documents they have, and drops the postings that have none.

    It also gives the number that one page of the first filter reaches.
    """
    postings = [
        (at, posting, max(MOST_TRIED // (1 if posting.checks else len(one)), _LEAST_SHARE, limit + 1))
        for at, one in enumerate(filters)
        for posting in one
    ]
    probes = []
    for place, (_at, posting, share) in enumerate(postings):
        tried = posting.numbers(plan.low, plan.high).limit(share).subquery()
        probes.append(select(literal(place), func.count(), func.min(tried.c.number)))
    kept: list[list[Posting]] = [[] for _ in filters]
    reaches, counts = [plan.low] * len(filters), [0] * len(filters)
    for place, count, lowest in sorted(session.execute(union_all(*probes)).all()):
        at, posting, share = postings[place]
        kept[at] += [posting] if count else []
        counts[at] += count
        if count == share:
            reaches[at] = max(reaches[at], lowest)
    order = sorted(range(len(filters)), key=lambda at: (reaches[at], counts[at]))
    return [kept[at] for at in order], reaches[order[0]]
