"""The search's filters that look inside one form: what the auditor asks, and what the dashboard counts."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator
from sqlalchemy import ColumnElement, Select, func, literal, select, true
from sqlalchemy.orm import Session

from depot.common import clock
from depot.common.schema import Exact, Id, ShortText, Whole
from depot.common.search_keys import search_key, train_spellings
from depot.documents.tu3.models import SheetRow
from depot.documents.tu3.state import AT_WORK
from depot.documents.tu152.latest import statuses_of
from depot.documents.tu152.models import LogRow, ServiceRow
from depot.documents.vu45.cut_outs import ANY_WAGON, CUT_OUT
from depot.documents.vu45.models import CertificateRow
from depot.documents.vu45.search_terms import CAUSE, FRONT_VERDICT, MARGIN, MARGIN_STEPS_PERCENT, margin_band
from depot.ledger.indexing import LONGEST_KEY
from depot.ledger.models import Document, DocumentRow, Term
from depot.ledger.search.finder import Search
from depot.ledger.search.planner import Filter, Posting, has_row, term
from depot.ledger.search.query_parser import words_in
from depot.reference.fleet.entries import entry_ids
from depot.reference.fleet.models import Locomotive
from depot.reference.staff.models import Person
from depot.storage.base import UtcTime
from depot.storage.reference import listed
from depot.text import text
from depot.validation import invalid

_LONGEST_UNHANDED = timedelta(days=31)
"""How far back a certificate is looked for, for a sheet that is not handed in."""
_Percent = Annotated[Exact, Field(ge=-100, le=10_000)]
_Days = Annotated[Whole, Field(ge=0, le=36_500)]


class AuditSearch(Search):
    """Days are the depot's own, and both ends count. `after` is the `next` of the page before."""

    cut_out: bool | None = None
    """Certificates with a brake cut out: that of `wagon`, if one is named."""
    margin_from: _Percent | None = None
    margin_under: _Percent | None = None
    """Per cent of pressing over the required, on the front as last corrected. A refusal has none."""
    front_verdict: ShortText | None = None
    cause: ShortText | None = None
    """The code of a finding that blocks on the front."""
    open_days_from: _Days | None = None
    open_days_under: _Days | None = None
    """Defects that are open now, by their age."""
    overdue: ShortText | None = None
    """A service or check: the entries by which it is overdue now."""
    driver_id: Id | None = None
    series: ShortText | None = None
    with_norm: bool | None = None
    """These three find route sheets."""
    counted: Literal["certificates", "sheets"] | None = None
    """Narrows the period to the issue of a certificate, or to a crew's reporting, as the dashboard does."""

    @field_validator("margin_under")
    @classmethod
    def _is_over_from(cls, under: Exact | None, known: ValidationInfo) -> Exact | None:
        least = known.data.get("margin_from")
        if under is not None and least is not None and under <= least:
            raise invalid(text("Must be over {least}.", "Должно быть больше {least}.", least=least))
        return under

    @property
    def asks_margin(self) -> bool:
        return self.margin_from is not None or self.margin_under is not None

    @property
    def wagon_asked(self) -> str | None:
        """The search key of the wagon that is named, in its own field or in the box."""
        typed = (word for word in words_in(self.text or "") if len(word) == 8 and word.isdecimal())
        return search_key(self.wagon) if self.wagon else next(typed, None)

    def own_filters(self, session: Session, reader: Person, depot_id: int) -> Iterator[Filter]:
        cut_out = self.cut_out and (self.wagon_asked or ANY_WAGON)
        for kind, key in {CUT_OUT: cut_out, FRONT_VERDICT: self.front_verdict, CAUSE: self.cause}.items():
            if key:
                yield [term(depot_id, kind, key[:LONGEST_KEY])]
        if self.asks_margin:
            yield self._margins(depot_id)
        if self.counted == "certificates":
            issued = self.covers(CertificateRow.issued_at, reader.depot.zone)
            yield [Posting(Document, {"depot_id": depot_id, "form": "vu45"}, [_row(CertificateRow, *issued)])]
        if self.counted == "sheets" or self.driver_id or self.series or self.with_norm:
            yield [Posting(Document, {"depot_id": depot_id, "form": "tu3"}, [self._sheets(reader)])]
        if self.driver_id:
            yield [term(depot_id, "person", str(self.driver_id))]
        if self.open_days_from is not None or self.open_days_under is not None:
            yield self._open_defects(depot_id)
        if self.overdue:
            numbers = _overdue_numbers(session, depot_id, self.overdue)
            yield [Posting(Document, {"depot_id": depot_id, "number": each}) for each in numbers]

    def of_train(self, depot_id: int, number: str) -> Filter:
        """A sheet names its train only at the hand-in. Until then its locomotive's certificate tells."""
        if self.dated != "live":
            return ()
        named = select(Term.document_id).where(
            Term.document_id == CertificateRow.document_id,
            Term.kind == "train",
            Term.key.in_(train_spellings(number)),
        )
        certified = select(CertificateRow.document_id).where(
            CertificateRow.locomotive_id == SheetRow.locomotive_id,
            CertificateRow.issued_at >= clock.now() - _LONGEST_UNHANDED,
            func.coalesce(CertificateRow.ended_at, literal(clock.now(), UtcTime)) >= SheetRow.reported_at,
            has_row(named.correlate(CertificateRow)),
        )
        hauls = [_row(SheetRow, has_row(certified.correlate(SheetRow)))]
        return [
            Posting(Document, {"depot_id": depot_id, "form": "tu3", "state": each}, hauls) for each in AT_WORK
        ]

    def _margins(self, depot_id: int) -> Filter:
        """The index has the bands, and the certificate's row the exact figure."""
        low, high, within = 0, len(MARGIN_STEPS_PERCENT), []
        if self.margin_from is not None:
            low = margin_band(float(self.margin_from))
            within.append(CertificateRow.margin_percent >= float(self.margin_from))
        if self.margin_under is not None:
            high = sum(step < self.margin_under for step in MARGIN_STEPS_PERCENT)
            within.append(CertificateRow.margin_percent < float(self.margin_under))
        exact = [_row(CertificateRow, *within)]
        return [term(depot_id, MARGIN, str(band), exact) for band in range(low, high + 1)]

    def _sheets(self, reader: Person) -> ColumnElement[bool]:
        conditions = self.covers(SheetRow.reported_at, reader.depot.zone) if self.counted == "sheets" else []
        if self.driver_id:
            conditions.append(SheetRow.driver_id == self.driver_id)
        if self.series:
            of_series = select(Locomotive.id).where(Locomotive.series_key == search_key(self.series))
            conditions.append(SheetRow.locomotive_id.in_(of_series))
        if self.with_norm:
            conditions.append(SheetRow.norm > 0)
        return _row(SheetRow, *conditions)

    def _open_defects(self, depot_id: int) -> Filter:
        now, conditions = (
            clock.now(),
            [LogRow.locomotive_id.in_(select(Locomotive.id).where(Locomotive.active))],
        )
        ages = []
        if self.open_days_from:
            ages.append(LogRow.at <= now - timedelta(days=self.open_days_from))
        if self.open_days_under is not None:
            ages.append(LogRow.at > now - timedelta(days=self.open_days_under))
        aged = [_row(LogRow, *conditions, *ages)]
        here = {"depot_id": depot_id, "form": "tu152"}
        return [Posting(Document, here | {"state": state}, aged) for state in ("barring", "open")]


def _row(table: type[DocumentRow], *conditions: ColumnElement[bool]) -> ColumnElement[bool]:
    """The condition that a document has such a row in this state table."""
    own = select(table.document_id).where(table.document_id == Document.id, *conditions)
    return has_row(own.correlate(Document))


def _overdue_numbers(session: Session, depot_id: int, key: str) -> list[int]:
    """For each locomotive that is overdue, the last stamp or service that its term counts from."""
    numbers = []
    for status in statuses_of(session, listed(session, Locomotive, depot_id), clock.now()):
        if any(due.key == key and due.standing == "overdue" for due in status.services + status.checks):
            ids = entry_ids(session, status.locomotive.id)
            stamps = _last_of(LogRow, ids).where(LogRow.topic == key, LogRow.standing == true())
            services = _last_of(ServiceRow, ids).where(ServiceRow.service == key)
            _, number, chain = max(row for query in (stamps, services) for row in session.execute(query))
            numbers += [number] if chain == depot_id else []
    return numbers


def _last_of(table: type[LogRow] | type[ServiceRow], locomotive_ids: list[int]) -> Select[datetime, int, int]:
    query = select(table.at, Document.number, Document.depot_id).join_from(table, Document)
    return query.where(table.locomotive_id.in_(locomotive_ids)).order_by(table.at.desc()).limit(1)
