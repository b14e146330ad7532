"""The demo railway's days of work. All of it is sound, so the audit should find nothing."""

from dataclasses import replace
from datetime import datetime, timedelta

from depot.common import clock
from depot.common.shipped import shipped_toml
from depot.demo import tu152 as log
from depot.demo.cut_outs import cut_out_a_brake
from depot.demo.railway.calls import Call, calls_of
from depot.demo.railway.lists import NEIGHBOURS_SHARE, Railway
from depot.demo.railway.opening import open_books
from depot.demo.railway.plans import plan_ahead
from depot.demo.railway.roster import Engine, Roster
from depot.demo.railway.size import RailwaySize
from depot.demo.stage import Script, Stage
from depot.demo.trip import Plan, play_shunting, play_trip
from depot.demo.tu28 import begin_repair
from depot.demo.wheels import wear_wheels

_LEAST_REST_AWAY = timedelta(hours=2, minutes=50)
_REST_AWAY = timedelta(hours=4)
_LEAD_IN = timedelta(hours=8)
"""The calls begin this much earlier, so that the first day has crews coming back too."""
_PLANNED = timedelta(days=3)
"""How far ahead calls are planned, for each day of work."""
_SHUNTING_SHARE = 0.5
"""Of the sheets that have no certificate. The rest are runs with no train."""
_IDLE_READING = 4000
"""Litres or kilowatt-hours, at the handover that tells where an idle locomotive stands."""
_ONE_IDLE_IN, _ONE_MEASURED_IN = 20, 4
_ONE_HEAVY_IN, _HEAVY_WAGON_T, _HEAVY_TRAIN_T = 13, 84, 4050
"""Such a train has its norm of pressing with under 1 % in hand, which an auditor looks for."""
_DEFECTS = (
    ("Колёсные пары и тележки", "Ползун 1,5 мм на 2-й колёсной паре."),
    ("Тормозное оборудование", "Кран машиниста завышает давление во II положении."),
    ("Электрооборудование", "Срабатывает защита при наборе позиций."),
)


def scripts(railway: Railway, size: RailwaySize, now: datetime) -> list[Script]:
    start = now.replace(second=0, microsecond=0) - timedelta(days=size.days) - _LEAD_IN * bool(size.days)
    first, neighbour = railway.first, railway.neighbour
    freight = [each for each in first.engines if each.work == "freight"]
    idle = freight[::-1][: size.locomotives // _ONE_IDLE_IN]
    # The neighbour has lent one locomotive, whose log stays at home while the first depot's crews work it.
    lent, *kept = neighbour.engines
    working = replace(first, engines=[lent, *(each for each in first.engines if each not in idle)])
    others = size.sheets_a_day - size.certificates_a_day
    light = round(others * (1 - _SHUNTING_SHARE) / 2)
    a_day = {"freight": size.certificates_a_day // 2, "light": light, "shunting": others - 2 * light}
    next_door = {"freight": max(1, a_day["freight"] // NEIGHBOURS_SHARE)}
    calls = [
        *((first, call) for call in calls_of(working, a_day, start, now)),
        *(
            (neighbour, call)
            for call in calls_of(replace(neighbour, engines=kept), next_door, start, now, first_number=400)
        ),
    ]
    measured = first.engines[: size.locomotives // _ONE_MEASURED_IN]
    return [
        *(_wear_wheels(first, each, start - timedelta(days=40)) for each in measured),
        _cut_out_a_brake(first, freight[0], railway.inspector_ids[0], start - timedelta(days=20)),
        *(open_books(each, start - timedelta(hours=1), size.days + 1) for each in (first, neighbour)),
        *(_out_of_work(first, each, n, start + (now - start) * n / len(idle)) for n, each in enumerate(idle)),
        *(_answer(roster, call, railway.inspector_ids, now) for roster, call in calls),
        plan_ahead(first, calls_of(working, a_day, start, now + _PLANNED * size.days), now),
    ]


def _wear_wheels(roster: Roster, engine: Engine, last: datetime) -> Script:
    with roster.stage(roster.staff("foreman", "master", "acceptor"), engine.id) as stage:
        yield from _committing(
            stage, wear_wheels(stage, "own", last, shipped_toml("demo_railway.toml")["intervals"])
        )


def _cut_out_a_brake(roster: Roster, engine: Engine, inspector_id: int, start: datetime) -> Script:
    driver_id = next(each.driver_id for each in roster.crews if each.traction == engine.traction)
    line = next(each for each in roster.lines if each.traction == engine.traction)
    people = roster.staff("foreman") | {"inspector": inspector_id, "driver": driver_id}
    yield start - timedelta(hours=1)
    with roster.stage(people, engine.id, [line.out_id]) as stage:
        log.stamp(stage, "own")
        yield from _committing(stage, cut_out_a_brake(stage, start, "own", "out"))


def _committing(stage: Stage, script: Script) -> Script:
    """Ends the transaction before each wait, or it would hold a connection while other stories go on."""
    for moment in script:
        stage.session.commit()
        yield moment


def _out_of_work(roster: Roster, engine: Engine, number: int, start: datetime) -> Script:
    """A locomotive with a barring defect. Every other one is taken into repair."""
    yield start
    with roster.stage(roster.staff("foreman") | {"driver": roster.crews[-1].driver_id}, engine.id) as stage:
        log.hand_over(stage, "own", "driver", [_IDLE_READING] * stage.locomotives["own"].sections)
        unit, words = _DEFECTS[number % len(_DEFECTS)]
        log.report(stage, "own", "foreman", words, barring=True, unit=unit)
        if number % 2:
            begin_repair(stage, "own")


def _answer(roster: Roster, call: Call, inspector_ids: list[int], now: datetime) -> Script:
    yield call.start
    inspector_id = inspector_ids[call.number % len(inspector_ids)]
    people = {
        "driver": call.crew.driver_id,
        "assistant": call.crew.assistant_id,
        "duty": roster.duty_ids[call.start.toordinal() % len(roster.duty_ids)],
        "foreman": roster.officers["foreman"],
        "inspector": inspector_id,
        "inspector2": inspector_id,
    }
    with roster.stage(people, call.engine.id, (call.line.out_id, call.line.back_id)) as stage:
        yield from _committing(stage, _work(stage, call, now))


def _work(stage: Stage, call: Call, now: datetime) -> Script:
    to2 = next(due for due in log.status(stage, "own").services if due.key == "to2")
    if to2.at is None or to2.at < call.start + timedelta(days=1):
        log.stamp(stage, "own")
    number, light = call.number, call.engine.work == "light"
    plan = Plan(
        locomotive="own",
        assistant="assistant",
        section="out",
        train=str((4302 if light else 2002) + 2 * number),
        weight_t=0 if light else 3400 + number * 170 % 1500,
        speed_kmh=46 + number * 5 % 11,
        use_per_10k_tkm=(31 if call.engine.traction == "diesel" else 120) + number * 7 % 9,
        certificate="none" if light else "acknowledged",
        # Marks cost records, so only the crews that may still be on the road make them.
        taps=now - call.start < timedelta(hours=16),
    )
    if call.engine.work == "shunting":
        yield from play_shunting(stage, call.start, plan)
        return
    is_heavy = not light and number % _ONE_HEAVY_IN == 0
    out = replace(plan, weight_t=_HEAVY_TRAIN_T, wagon_t=_HEAVY_WAGON_T) if is_heavy else plan
    yield from play_trip(stage, call.start, out)
    back = replace(plan, section="back", train=str(int(plan.train) + 1), weight_t=plan.weight_t * 9 // 10)
    # The rest away began before the sheet was accepted, and may be no longer than the work.
    rest = min(_REST_AWAY, clock.now() - call.start - timedelta(minutes=30))
    yield from play_trip(stage, clock.now() + max(rest, _LEAST_REST_AWAY), back)
