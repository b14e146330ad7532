"""A review note. It has no paper original."""

from typing import Any

from sqlalchemy.orm import Session

from depot.audit.finding_titles import finding_title
from depot.audit.reviewing import STATES, Reviewed
from depot.ledger.forms import Entries, of_kind


def values(session: Session, entries: Entries) -> dict[str, Any]:
    review = of_kind(entries, Reviewed)[0].payload
    return {
        "review": review,
        "heading": finding_title(review.finding.code),
        "conclusion": STATES[review.conclusion].title,
    }
