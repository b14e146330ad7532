"""Other depots' locomotives that need a foreman here."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.common import clock
from depot.documents.tu152.latest import statuses_of
from depot.documents.tu152.payloads import FORM_KEY
from depot.ledger.models import Document
from depot.reference.fleet.models import Locomotive
from depot.reference.network.same_places import station_ids
from depot.reference.staff.models import Person
from depot.storage.sharing import railway_of


def defective_guests(session: Session, foreman: Person) -> list[Locomotive]:
    """Finds those with an open defect that were handed over at the foreman's usual station."""
    defective = select(Document.locomotive_id).where(
        Document.depot_id.in_(railway_of(foreman.depot_id)),
        Document.form == FORM_KEY,
        Document.state.in_(("barring", "open")),
    )
    entries = session.scalars(select(Locomotive).where(Locomotive.id.in_(defective)))
    guests = [
        each
        for each in dict.fromkeys(entry.current for entry in entries.all())
        if each.depot_id != foreman.depot_id
    ]
    here = station_ids(session, foreman.station_id) if foreman.station_id else []
    return [
        status.locomotive
        for status in statuses_of(session, guests, clock.now())
        if status.station and status.station.id in here and not status.holding
    ]
