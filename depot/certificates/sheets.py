"""The front of the blank, from the inspector's request and the depot's lists."""

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, lazyload

from depot.certificates.completeness import require_complete
from depot.certificates.payloads import Issued, Refusal, Sheet
from depot.certificates.preparing import prepare
from depot.certificates.requests import IssueRequest
from depot.findings import blocking
from depot.fleet.locomotives import NamedLocomotive
from depot.fleet.tables import Locomotive
from depot.network.tables import Depot, Section, Station
from depot.norms.store import edition_used
from depot.schema import Named
from depot.staff.accounts import NamedPerson, chosen_driver
from depot.staff.tables import Person
from depot.storage.reference import chosen

_NAMED = (
    select(Depot, Station, Section, Locomotive, Person)
    .join_from(Depot, Station, Station.id == bindparam("station_id"), isouter=True)
    .outerjoin(Section, Section.id == bindparam("section_id"))
    .outerjoin(Locomotive, Locomotive.id == bindparam("locomotive_id"))
    .outerjoin(Person, Person.id == bindparam("driver_id"))
    .where(Depot.id == bindparam("depot_id"))
    .options(lazyload(Person.depot))
    .execution_options(populate_existing=True)
)


def sheet_for(session: Session, depot: Depot, request: IssueRequest, when_fit: type[Sheet] = Issued) -> Sheet:
    ids = {
        name: getattr(request, name) for name in ("station_id", "section_id", "locomotive_id", "driver_id")
    }
    # One query reads them afresh; while they are held here, each look-up below finds its row in the session.
    _held = session.execute(_NAMED, ids | {"depot_id": depot.id}).one()
    station = chosen(session, Station, depot.id, request.station_id, "station_id")
    drivers = [chosen_driver(session, request.driver_id, "driver_id")]
    drivers += [chosen_driver(session, other, "other_driver_ids") for other in request.other_driver_ids]
    train = prepare(session, depot, request, request.brakes, request)
    unfit = bool(blocking(train.findings))
    if not unfit:
        require_complete(train, edition_used(session, train.assessment.edition))
    section = session.get_one(Section, request.section_id)
    return (Refusal if unfit else when_fit)(
        **dict(train) | {"test_id": request.test_id},
        train_number=request.train_number,
        station=Named(id=station.id, name=station.name),
        section=Named(id=section.id, name=section.name),
        locomotive=NamedLocomotive.of(session.get_one(Locomotive, request.locomotive_id)),
        drivers=tuple(NamedPerson.of(driver) for driver in drivers),
        met_at_wagon=request.met_at_wagon,
        marks=tuple(dict.fromkeys(request.marks)),
        on_paper=request.on_paper,
    )
