"""Finds a locomotive's repair books."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from depot.ledger.documents import entries_of_many
from depot.ledger.tables import Document
from depot.repairs.life import Repair, repair_of
from depot.repairs.tables import BookRow


def last_book(session: Session, locomotive_id: int) -> int:
    """0 before the first repair."""
    standing = (
        select(func.max(BookRow.book))
        .join(Document)
        .where(BookRow.locomotive_id == locomotive_id, Document.state != "cancelled")
    )
    return session.scalar(standing) or 0


def repairs_in_book(session: Session, locomotive_id: int, book: int) -> list[Repair]:
    query = (
        select(BookRow.document_id)
        .join(Document)
        .where(BookRow.locomotive_id == locomotive_id, BookRow.book == book)
    )
    ids = list(session.scalars(query.order_by(Document.number)))
    return [repair_of(entries) for entries in entries_of_many(session, ids)]
