"""A sheet at each step of its life, at fixed times."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select

from depot import clock
from depot.crews.demo import admit
from depot.ledger.documents import entries_of
from depot.routes.demo_trip import Plan, play_trip
from depot.routes.life import sheet_of
from depot.routes.tables import SheetRow

ZONE = ZoneInfo("Europe/Moscow")


def at(clock_time, day=10):
    return datetime.fromisoformat(f"2026-03-{day:02d}T{clock_time}").replace(tzinfo=ZONE)


def read(stage, sheet_id):
    return sheet_of(entries_of(stage.session, sheet_id))


def run(script):
    moment = next(script)
    while moment:
        with clock.at(moment):
            moment = next(script, None)


def played(stage, start, **plan):
    with clock.at(start - timedelta(days=1)):
        admit(stage, plan.get("driver", "driver"))
    run(play_trip(stage, start, Plan(**plan)))
    return read(stage, stage.session.scalar(select(SheetRow.document_id).order_by(SheetRow.serial.desc())))
