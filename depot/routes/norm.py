"""The energy that a trip should have used: the fastest run with its trains and stops, and idling besides."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

from sqlalchemy.orm import Session

from depot.brakes.assessment import Assessment
from depot.certificates.life import certificate_of
from depot.crews.time import minutes_between
from depot.errors import InvalidInput
from depot.fleet.tables import Locomotive
from depot.ledger.documents import entries_of
from depot.network.tables import Section
from depot.profiles.journeys import like_wagons, place_m
from depot.profiles.lines import Line, line_of
from depot.profiles.series import fleet_figures
from depot.routes.energy import Amount
from depot.routes.figures import legs_of
from depot.routes.payloads import SheetIssued
from depot.routes.trip import Stop, Train, Trip
from depot.traction.norm import NormRequest, consumption_norm
from depot.traction.profile import part_of, reversed_profile
from depot.validation import parse

FREIGHT_KMH = 80
"""Without a certificate, a freight train's usual speed."""
_PASSENGER_NUMBERS_UNDER = 1000


def energy_norm(session: Session, issued: SheetIssued, trip: Trip) -> Amount | None:
    """In kg for a diesel and kWh for an electric. None where it cannot be computed."""
    line = line_of(session, issued.section.id)
    # The sheet does not say what share of the work another locomotive did.
    if line is None or trip.others or len(trip.stops) < 2:
        return None
    certified = None
    if trip.certificate_id:
        certified = certificate_of(entries_of(session, trip.certificate_id)).train.assessment
    moving_min = sum(leg.minutes for leg in legs_of(trip)) - sum(stop.wait_min or 0 for stop in trip.stops)
    standing_s = 60 * max(0, minutes_between(trip.acceptance_began, trip.handover_ended) - moving_min)
    amounts: list[float] = []
    for train, stops in _runs(trip):
        halts = [stop.km for stop in stops if stop.arrived and stop.departed and stop.departed > stop.arrived]
        way = journey_over(line, issued, stops[0].km, stops[-1].km, halts)
        hauled = train_on(session, issued, train, certified)
        if way is None or hauled is None:
            return None
        try:
            request = parse(NormRequest, way | hauled | {"standing_s": 0 if amounts else standing_s})
            amount = _used(request, issued.energy)
        except InvalidInput:
            return None
        if amount is None:
            return None
        amounts.append(amount)
    unit = "kg" if issued.energy == "diesel" else "kwh"
    return Amount.model_validate({"amount": round(sum(amounts)), "unit": unit}) if amounts else None


def journey_over(
    line: Line, issued: SheetIssued, from_km: Decimal, to_km: Decimal, halts: Collection[Decimal]
) -> dict[str, Any] | None:
    """The profile between two distances of the sheet, in either direction. None if it does not reach."""
    origin = issued.stations[0].km if issued.stations else 0
    start, end = (place_m(line, km - origin) for km in (from_km, to_km))
    if start is None or end is None or abs(end - start) < 1:
        return None
    part = part_of(line.details.elements, line.ends, min(start, end), max(start, end))
    names = {station.km: station.name for station in issued.stations}
    stations = {
        abs(place - start): {"name": names.get(km), "dwell_s": 0 if km in halts else None}
        for km in sorted({*names, *halts})
        if (place := place_m(line, km - origin)) is not None and min(start, end) <= place <= max(start, end)
    }
    length_m = round(sum(element.length_m for element in part), 6)
    return {
        "profile": part if start < end else reversed_profile(part),
        "track": line.details.track,
        "stations": [stations[place] | {"at_m": min(place, length_m)} for place in sorted(stations)],
    }


def train_on(
    session: Session, issued: SheetIssued, train: Train | None, certified: Assessment | None
) -> dict[str, Any] | None:
    """None for a multiple unit, whose motor cars the sheet does not count, and for a train with no axles."""
    locomotive, section = (
        session.get_one(Locomotive, issued.locomotive.id),
        session.get_one(Section, issued.section.id),
    )
    if locomotive.kind == "multiple_unit":
        return None
    passenger = certified.kind == "passenger" if certified else _is_passenger(train)
    speed_kmh = (certified and certified.speed_kmh) or (None if passenger else FREIGHT_KMH)
    hauled = {
        "locomotives": [fleet_figures(session, locomotive)],
        "speed_limit_kmh": min(filter(None, (section.speed_limit_kmh, speed_kmh)), default=None),
    }
    if not (train and train.gross_t):
        return hauled
    if not train.axles:
        return None
    wagons = like_wagons(float(train.gross_t), float(train.gross_t / train.axles), passenger=passenger)
    return hauled | wagons | {"braking_ratio": certified.actual_per_100t / 100 if certified else None}


def _is_passenger(train: Train | None) -> bool:
    return train is not None and train.number.isdecimal() and int(train.number) < _PASSENGER_NUMBERS_UNDER


def _runs(trip: Trip) -> list[tuple[Train | None, Sequence[Stop]]]:
    """The parts of the trip made with one train in one direction."""
    hops, train = [], None
    for stop, following in pairwise(trip.stops):
        train = stop.train or train
        if following.km != stop.km:
            hops.append(((train, following.km > stop.km), (stop, following)))
    return [
        (train, [stop for _, pair in group for stop in pair])
        for (train, _), group in groupby(hops, lambda hop: hop[0])
    ]


@lru_cache(maxsize=32)
def _used(request: NormRequest, energy: str) -> float | None:
    norm = consumption_norm(request)
    return norm.fuel_kg if energy == "diesel" else norm.energy_kwh
