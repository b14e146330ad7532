"""The energy that a trip should have used."""

from sqlalchemy.orm import Session

from depot.routes.energy import Amount
from depot.routes.payloads import SheetIssued
from depot.routes.trip import Trip


def energy_norm(session: Session, issued: SheetIssued, trip: Trip) -> Amount | None:
    """In kg for a diesel and kWh for an electric. None where it cannot be computed."""
    return None
