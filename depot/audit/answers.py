"""What a list of results says beside a document, so that the auditor need not open each."""

from collections.abc import Sequence
from datetime import tzinfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.audit.search import AuditSearch
from depot.common.search_keys import search_key
from depot.documents.vu45.cut_outs import ANY_WAGON, CUT_OUT, CutOut, cut_outs
from depot.documents.vu45.models import CertificateRow
from depot.documents.vu45.search_terms import shown_margin
from depot.ledger.documents import entries_of_many
from depot.ledger.models import Document, Term
from depot.text import Text, format_datetime, text


def notes_on(
    session: Session, search: AuditSearch, documents: Sequence[Document], zone: tzinfo
) -> dict[str, list[Text]]:
    """By document: its margin where that is asked about, and who cut out the wagon that is asked about."""
    ids = [each.id for each in documents if each.form == "vu45"]
    notes: dict[str, list[Text]] = {each: [] for each in ids}
    if search.asks_margin:
        for row in session.scalars(select(CertificateRow).where(CertificateRow.document_id.in_(ids))):
            notes[row.document_id].append(_margin_note(row))
    wagon = search.wagon_asked
    if ids and (wagon or search.cut_out):
        marked = select(Term.document_id).filter_by(kind=CUT_OUT, key=wagon or ANY_WAGON)
        found = list(session.scalars(marked.where(Term.document_id.in_(ids))))
        for document_id, entries in zip(found, entries_of_many(session, found), strict=True):
            own = (each for each in cut_outs(entries) if wagon in (None, search_key(each.wagon)))
            notes[document_id] += [cut_out_note(each, zone) for each in own]
    return notes


def cut_out_note(cut: CutOut, zone: tzinfo) -> Text:
    return text(
        "Brake of wagon {wagon} cut out: {by}, {place}, {at}",
        "Тормоз вагона {wagon} выключен: {by}, {place}, {at}",
        wagon=cut.wagon,
        by=cut.by,
        place=cut.place,
        at=format_datetime(cut.at, zone),
    )


def _margin_note(row: CertificateRow) -> Text:
    return text(
        "{margin} % in hand: {actual} tf against {required} tf required",
        "Запас {margin} %: {actual} тс при требуемых {required} тс",
        margin=shown_margin(row.margin_percent),
        actual=row.actual_tf,
        required=row.required_tf,
    )
