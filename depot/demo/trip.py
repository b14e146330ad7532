"""One whole trip through the real actions, as planned or with something amiss."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal

from depot.common import clock
from depot.demo import tu152 as log
from depot.demo.crew_book import set_norms
from depot.demo.stage import Script, Stage
from depot.demo.vu45 import freight_brakes, freight_train
from depot.documents.tu3.handing_in import ACCEPT, HAND_IN
from depot.documents.tu3.issuing import ISSUE
from depot.documents.tu3.marking import MARK
from depot.documents.tu3.motion_checks import NOTE_CHECK
from depot.documents.tu3.proposal import proposed_trip
from depot.documents.tu3.state import RouteSheet, sheet_of
from depot.documents.vu45 import issuing as certifying
from depot.documents.vu45 import road
from depot.ledger.documents import entries_of
from depot.reference.fleet.locomotives import burns_fuel
from depot.reference.network.distances import Waypoint, stations_of
from depot.reference.profiles.check_places import check_places_of

_NET_SHARE = Decimal("0.68")
_FULL_TANK_L = Decimal(5000)
_LIGHT_AS_T = 400
"""Running light takes about as much energy as hauling this much."""
_SHUNTING, _SHUNTING_L = timedelta(hours=10), 220
_SHUNTING_KM_PER_H = 5
"""Fictional, like the depot."""
_DENSITY = Decimal("0.84")


@dataclass(frozen=True)
class Plan:
    """People, places and locomotives go by their keys on the stage."""

    locomotive: str = "vl80"
    driver: str = "driver"
    assistant: str | None = None
    section: str = "main"
    train: str = "2104"
    weight_t: int = 4000
    """0 for a locomotive running light."""
    wagon_t: int = 76
    speed_kmh: int = 52
    stand_min: int = 8
    """At the last station but one; the others are passed."""
    use_per_10k_tkm: int | None = None
    """In kWh or litres."""
    certificate: Literal["acknowledged", "unacknowledged", "none"] = "acknowledged"
    certified_section: str | None = None
    """Where the certificate is to be for another section than the route sheet."""
    sheet_weight_t: int | None = None
    """Where the route sheet is to differ from the certificate."""
    reading_gap: int = 0
    """Added on the sheet to the first section's reading at acceptance."""
    barring_defect: str | None = None
    """Reported before the trip, and overridden."""
    override: str | None = None
    """The duty officer's reason, should the sheet have findings."""
    taps: bool = True
    """False: the times are written at handing in, which takes fewer records."""
    careless_checks: bool = False
    """Of the section's brake checks in motion, the first is left out and the others fail."""
    until: Literal["issued", "departed", "handed_in", "accepted"] = "accepted"


def play_trip(stage: Stage, start: datetime, plan: Plan) -> Script:
    """From reporting at `start`. The crew needs its admission (`crew_book.admit`) or an override."""
    yield start
    if plan.barring_defect:
        log.report(stage, plan.locomotive, plan.driver, plan.barring_defect, barring=True)
    sheet_id = issue_sheet(stage, plan, start + timedelta(hours=5))
    if plan.until == "issued":
        return
    yield start + timedelta(minutes=12)
    stations = _read(stage, sheet_id).issued.stations
    if plan.override and log.status(stage, plan.locomotive).bars:
        log.override(stage, plan.locomotive, plan.driver, plan.override)
    log.accept(stage, plan.locomotive, plan.driver, station_id=stations[0].id)
    yield start + timedelta(minutes=45)
    certificate_id = _certify(stage, plan)
    times = _timetable(stations, start + timedelta(minutes=55), plan)
    for (event, position), moment in times.items():
        yield moment
        if plan.taps:
            stage.sign(plan.driver, MARK, document_id=sheet_id, event=event, position=position)
        if plan.until == "departed":
            return
    _note_checks(stage, plan, sheet_id, min(times.values()))
    yield clock.now() + timedelta(minutes=20)
    supplies = _hand_over(stage, plan, stations)
    if certificate_id:
        stage.sign(plan.driver, road.END, document_id=certificate_id, cause="arrived")
    yield clock.now() + timedelta(minutes=15)
    trip = _filled(_read(stage, sheet_id), stage, plan) | {"supplies": supplies}
    for (event, position), moment in times.items():
        [stop for stop in trip["stops"] if not stop.get("unlisted")][position][event] = moment
    stage.sign(plan.driver, HAND_IN, document_id=sheet_id, **trip)
    if plan.until == "accepted":
        yield clock.now() + timedelta(minutes=10)
        stage.sign("duty", ACCEPT, document_id=sheet_id, override=plan.override)


def play_shunting(stage: Stage, start: datetime, plan: Plan) -> Script:
    """A shift of a diesel at the first station of the plan's section. It is filled up at the end."""
    yield start
    station_id = stations_of(stage.session, stage.sections[plan.section].id)[0].id
    set_norms(stage, shunting_km_per_h=_SHUNTING_KM_PER_H)
    place = {"work": "shunting", "section_id": None, "station_id": station_id, "yard": "Сортировочный парк"}
    sheet_id = issue_sheet(stage, plan, start + _SHUNTING + timedelta(minutes=30), **place)
    yield start + timedelta(minutes=12)
    log.accept(stage, plan.locomotive, plan.driver)
    yield start + _SHUNTING
    sections = stage.locomotives[plan.locomotive].sections
    log.hand_over(stage, plan.locomotive, plan.driver, [_FULL_TANK_L] * sections)
    yield start + _SHUNTING + timedelta(minutes=15)
    trip = _proposed(_read(stage, sheet_id), stage)
    times = {"start": start + timedelta(minutes=30), "end": start + _SHUNTING - timedelta(minutes=20)}
    figures = {"servicing_min": 40, "idle_min": 30, "wagons_sorted": 150 + int(plan.train) % 90}
    yard = trip["shunting"][0] | times | figures
    fuel = {"kind": "fuel_taken", "place": f"База топлива {yard['place']}", "amount": _SHUNTING_L * sections}
    trip |= {"shunting": [yard], "supplies": [fuel], "rests_away": False}
    stage.sign(plan.driver, HAND_IN, document_id=sheet_id, **trip)
    yield clock.now() + timedelta(minutes=10)
    stage.sign("duty", ACCEPT, document_id=sheet_id)


def issue_sheet(stage: Stage, plan: Plan, expected_end: datetime, **others: Any) -> str:
    people = {"driver_id": plan.driver, "assistant_id": plan.assistant}
    return stage.sign(
        "duty",
        ISSUE,
        **{field: stage.people[login].id for field, login in people.items() if login},
        locomotive_id=stage.locomotives[plan.locomotive].id,
        **{"section_id": stage.sections[plan.section].id} | others,
        expected_end=expected_end,
        override=plan.override,
    ).id


def _note_checks(stage: Stage, plan: Plan, sheet_id: str, departed: datetime) -> None:
    listed = check_places_of(stage.session, stage.sections[plan.section].id)
    places = listed.for_train(passenger=False, pressing_tf=None) if plan.weight_t else []
    for place in places[plan.careless_checks :]:
        stage.sign(
            plan.driver,
            NOTE_CHECK,
            document_id=sheet_id,
            at=departed + timedelta(hours=float(place.km) / plan.speed_kmh),
            km=place.km,
            train="loaded",
            winter=False,
            speed_kmh=place.speed_kmh,
            effect_s=34 if plan.careless_checks else 14,
            distance_m=930 if plan.careless_checks else 520,
        )


def _read(stage: Stage, sheet_id: str) -> RouteSheet:
    return sheet_of(entries_of(stage.session, sheet_id))


def _axles(plan: Plan) -> int:
    return 4 * (plan.weight_t // plan.wagon_t)


def _certify(stage: Stage, plan: Plan) -> str | None:
    if plan.certificate == "none":
        return None
    brakes = freight_brakes(plan.weight_t, [(_axles(plan), 7)])
    train = freight_train(
        stage, plan.train, plan.locomotive, plan.driver, plan.certified_section or plan.section, brakes=brakes
    )
    issued = stage.sign("inspector2" if int(plan.train) % 2 else "inspector", certifying.ISSUE, **train)
    if plan.certificate == "acknowledged":
        stage.sign(plan.driver, road.ACKNOWLEDGE, document_id=issued.id)
    return issued.id


def _timetable(stations: Sequence[Waypoint], moment: datetime, plan: Plan) -> dict[tuple[str, int], datetime]:
    calls = sorted({0, len(stations) - 2, len(stations) - 1})
    times = {}
    for origin, destination in pairwise(calls):
        times["departed", origin] = moment
        moment += timedelta(
            minutes=round((stations[destination].km - stations[origin].km) * 60 / plan.speed_kmh)
        )
        times["arrived", destination] = moment
        moment += timedelta(minutes=plan.stand_min)
    return times


def _hand_over(stage: Stage, plan: Plan, stations: Sequence[Waypoint]) -> list[dict[str, Any]]:
    """Gives the fuel taken: a diesel is filled up whenever it comes home."""
    status, end = log.status(stage, plan.locomotive), stations[-1]
    diesel, sections = burns_fuel(status.locomotive), status.locomotive.sections
    rate = plan.use_per_10k_tkm or (28 if diesel else 95)
    used = round((plan.weight_t or _LIGHT_AS_T) * (end.km - stations[0].km) * rate / 10_000 / sections)
    readings = [reading - used if diesel else reading + used for reading in status.readings]
    supplies = []
    if diesel and end.id == stage.stations["home"].id:
        taken = _FULL_TANK_L * sections - sum(readings)
        supplies = [{"kind": "fuel_taken", "place": f"База топлива {end.name}", "amount": taken}]
        readings = [_FULL_TANK_L] * sections
    whence = {"came_from": stations[0].name, "train_number": plan.train}
    log.hand_over(stage, plan.locomotive, plan.driver, readings, station_id=end.id, **whence)
    return supplies


def _proposed(sheet: RouteSheet, stage: Stage) -> dict[str, Any]:
    trip = proposed_trip(stage.session, sheet) | {"ended": clock.now()}
    # The first crew in a new log copies this time from the paper one.
    trip.setdefault("previous_handover", sheet.issued.reported - timedelta(hours=9))
    return trip | ({"density": _DENSITY} if sheet.issued.energy == "diesel" else {})


def _filled(sheet: RouteSheet, stage: Stage, plan: Plan) -> dict[str, Any]:
    trip = _proposed(sheet, stage)
    trip["consist_note"] = plan.weight_t > 0
    first, gross_t = trip["stops"][0], plan.sheet_weight_t or plan.weight_t
    first.setdefault("train", {"number": plan.train, "axles": _axles(plan)})
    first["train"] |= {"gross_t": gross_t, "net_t": round(gross_t * _NET_SHARE)}
    trip["meters"][0]["accepted"] += plan.reading_gap
    return trip
