from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from depot.ledger.tables import DocumentRow
from depot.storage.base import Base


class Event(Base):
    """A sign-in, an export or an administrative change. With no actor, it came from the command line."""

    __tablename__ = "events"
    __table_args__ = (
        Index(None, "depot_id", "id"),
        Index(None, "depot_id", "kind", "id"),
        Index(None, "depot_id", "at"),
        Index(None, "actor_id", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    depot_id: Mapped[int] = mapped_column(ForeignKey("depots.id"))
    at: Mapped[datetime]
    kind: Mapped[str]
    actor_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))
    actor_name: Mapped[str | None]
    detail: Mapped[str]


class ReviewRow(DocumentRow):
    """A manager's note on one lapse of one document. The latest note on a lapse stands."""

    __tablename__ = "reviews"

    subject_id: Mapped[str] = mapped_column(index=True)
    lapse: Mapped[str]
