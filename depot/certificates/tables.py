from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from depot.ledger.tables import DocumentRow


class Holder(DocumentRow):
    """A driver who must see this certificate now: it is live, or its paper copy is recalled."""

    __tablename__ = "certificate_holders"

    driver_id: Mapped[int] = mapped_column(ForeignKey("people.id"), primary_key=True, index=True)
