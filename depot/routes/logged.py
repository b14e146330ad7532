"""What a route sheet takes from the locomotive's TU-152."""

from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from depot.findings import Finding
from depot.fleet.tables import Locomotive
from depot.routes.life import RouteSheet
from depot.routes.trip import Energy, Trip


def energy_of(locomotive: Locomotive) -> Energy:
    return "diesel" if locomotive.kind in ("diesel", "crane") else "electric"


def what_bars(session: Session, locomotive: Locomotive, now: datetime) -> list[Finding]:
    return []


def from_log(session: Session, sheet: RouteSheet) -> dict[str, Any]:
    return {"meters": [{} for _ in range(sheet.issued.locomotive_sections)]}


def reading_gaps(session: Session, sheet: RouteSheet, trip: Trip) -> list[Finding]:
    return []
