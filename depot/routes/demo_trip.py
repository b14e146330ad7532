"""One whole trip through the real actions, as planned or with something amiss."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal

from depot import clock
from depot.certificates import issuing as certifying
from depot.certificates import road
from depot.certificates.demo import freight_brakes, freight_train
from depot.demo.stage import Script, Stage
from depot.ledger.documents import entries_of
from depot.routes.handing_in import ACCEPT, HAND_IN
from depot.routes.issuing import ISSUE
from depot.routes.life import RouteSheet, sheet_of
from depot.routes.marking import MARK
from depot.routes.proposal import proposed_trip

_NET_SHARE = Decimal("0.68")
_WAGON_T = 76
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
    speed_kmh: int = 52
    stand_min: int = 8
    """At the last station but one; the others are passed."""
    use_per_10k_tkm: int | None = None
    """In kWh or litres."""
    certificate: Literal["acknowledged", "unacknowledged", "none"] = "acknowledged"
    sheet_weight_t: int | None = None
    """Where the route sheet is to differ from the certificate."""
    reading_gap: int = 0
    """Added on the sheet to the first section's reading at acceptance."""
    override: str | None = None
    """The duty officer's reason, should the sheet have findings."""
    taps: bool = True
    """False: the times are written at handing in, which takes fewer records."""
    until: Literal["issued", "departed", "handed_in", "accepted"] = "accepted"


def play_trip(stage: Stage, start: datetime, plan: Plan) -> Script:
    """From reporting at `start`. The crew needs its admission (`depot.crews.demo.admit`) or an override."""
    yield start
    people = {"driver_id": plan.driver, "assistant_id": plan.assistant}
    sheet_id = stage.sign(
        "duty",
        ISSUE,
        **{field: stage.people[login].id for field, login in people.items() if login},
        locomotive_id=stage.locomotives[plan.locomotive].id,
        section_id=stage.sections[plan.section].id,
        expected_end=start + timedelta(hours=5),
        override=plan.override,
    ).id
    if plan.until == "issued":
        return
    yield start + timedelta(minutes=12)
    typed: dict[str, Any] = {"acceptance_began": clock.now()}
    yield start + timedelta(minutes=45)
    certificate_id = _certify(stage, plan)
    times = _timetable(_read(stage, sheet_id), start + timedelta(minutes=55), plan)
    for (event, position), moment in times.items():
        yield moment
        if plan.taps:
            stage.sign(plan.driver, MARK, document_id=sheet_id, event=event, position=position)
        if plan.until == "departed":
            return
    yield clock.now() + timedelta(minutes=20)
    typed["handover_ended"] = clock.now()
    if certificate_id:
        stage.sign(plan.driver, road.END, document_id=certificate_id, cause="arrived")
    yield clock.now() + timedelta(minutes=15)
    trip = _filled(_read(stage, sheet_id), stage, plan, typed)
    for (event, position), moment in times.items():
        trip["stops"][position][event] = moment
    stage.sign(plan.driver, HAND_IN, document_id=sheet_id, **trip)
    if plan.until == "accepted":
        yield clock.now() + timedelta(minutes=10)
        stage.sign("duty", ACCEPT, document_id=sheet_id, override=plan.override)


def _read(stage: Stage, sheet_id: str) -> RouteSheet:
    return sheet_of(entries_of(stage.session, sheet_id))


def _axles(plan: Plan) -> int:
    return 4 * (plan.weight_t // _WAGON_T)


def _certify(stage: Stage, plan: Plan) -> str | None:
    if plan.certificate == "none":
        return None
    brakes = freight_brakes(plan.weight_t, [(_axles(plan), 7)])
    train = freight_train(stage, plan.train, plan.locomotive, plan.driver, plan.section, brakes=brakes)
    if plan.section == "back":
        train["station_id"] = stage.stations["turn"].id
    issued = stage.sign("inspector2" if int(plan.train) % 2 else "inspector", certifying.ISSUE, **train)
    if plan.certificate == "acknowledged":
        stage.sign(plan.driver, road.ACKNOWLEDGE, document_id=issued.id)
    return issued.id


def _timetable(sheet: RouteSheet, moment: datetime, plan: Plan) -> dict[tuple[str, int], datetime]:
    stations = sheet.issued.stations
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


def _filled(sheet: RouteSheet, stage: Stage, plan: Plan, typed: dict[str, Any]) -> dict[str, Any]:
    trip: dict[str, Any] = typed | {"previous_handover": sheet.issued.reported - timedelta(hours=2)}
    trip |= proposed_trip(stage.session, sheet) | {"ended": clock.now(), "consist_note": True}
    first, diesel = trip["stops"][0], sheet.issued.energy == "diesel"
    gross_t = plan.sheet_weight_t or plan.weight_t
    first["train"] = first.get("train", {"number": plan.train, "axles": _axles(plan)}) | {
        "gross_t": gross_t,
        "net_t": round(gross_t * _NET_SHARE),
    }
    used = round(
        plan.weight_t * trip["stops"][-1]["km"] * (plan.use_per_10k_tkm or (33 if diesel else 133)) / 10_000
    )
    for meter in trip["meters"]:
        meter.setdefault("accepted", 5000)
        meter.setdefault("handed", meter["accepted"] + (-used if diesel else used) // len(trip["meters"]))
    trip["meters"][0]["accepted"] += plan.reading_gap
    return trip | ({"density": _DENSITY} if diesel else {})
