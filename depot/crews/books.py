"""Reads a person's books."""

from collections.abc import Collection

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from depot.crews.life import BookEntry, book_entry_of
from depot.crews.tables import BookLine
from depot.ledger.forms import read_entry
from depot.ledger.keys import Keyring
from depot.ledger.tables import Record
from depot.ledger.verify import require_whole


def read_book(
    session: Session, keyring: Keyring, person_id: int, book: str, latest: int | None = None
) -> list[BookEntry]:
    """Newest first, with their seals checked. What awaits a signature is never left out."""
    lines = select(BookLine.document_id).where(BookLine.person_id == person_id, BookLine.book == book)
    wanted = Record.document_id.in_(lines.order_by(BookLine.number.desc()).limit(latest))
    unread = Record.document_id.in_(lines.where(BookLine.state == "unread"))
    documents: dict[str, list[Record]] = {}
    found = {record for which in (wanted, unread) for record in session.scalars(select(Record).where(which))}
    for record in sorted(found, key=lambda record: record.number):
        documents.setdefault(record.document_id, []).append(record)
    for records in documents.values():
        require_whole(records, keyring)
    return [
        book_entry_of([read_entry(record) for record in records]) for records in reversed(documents.values())
    ]


def unread_counts(session: Session, person_ids: Collection[int]) -> dict[int, int]:
    query = select(BookLine.person_id, func.count()).where(
        BookLine.state == "unread", BookLine.person_id.in_(person_ids)
    )
    return dict(session.execute(query.group_by(BookLine.person_id)).all())
