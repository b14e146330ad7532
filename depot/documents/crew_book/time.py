"""The rules of working time, night work and rest between shifts."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from depot.documents.crew_book.norms import CrewNorms, norms_source
from depot.findings import Finding
from depot.text import Text, format_datetime, text

WORK_ALONE = "work_alone"
LONG_REST_AWAY = "long_rest_away"

_DAY = timedelta(days=1)
_ADVICE = text(
    "Call another crew, or let the duty officer answer for it by name.",
    "Вызовите другую бригаду, или дежурный по депо берёт решение на себя.",
)


class Shift(NamedTuple):
    start: datetime
    end: datetime
    work_min: int
    rests_away: bool = False


def minutes_between(start: datetime, end: datetime) -> int:
    # Python subtracts two times of one zone by the wall clock, which is wrong across a clock change.
    return int(end.timestamp() // 60 - start.timestamp() // 60)


def hours_and_minutes(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02d}"


def night_minutes(start: datetime, end: datetime, from_h: int, to_h: int, zone: tzinfo) -> dict[date, int]:
    """The minutes within each night that the span touches, by the date of that night's morning."""
    found = {}
    morning = start.astimezone(zone).date()
    while morning <= end.astimezone(zone).date() + _DAY:
        dusk = datetime.combine(morning - _DAY if from_h > to_h else morning, time(from_h), zone)
        dawn = datetime.combine(morning, time(to_h), zone)
        if (minutes := minutes_between(max(start, dusk), min(end, dawn))) > 0:
            found[morning] = minutes
        morning += _DAY
    return found


def rest_due_min(shifts: Sequence[Shift], norms: CrewNorms) -> int:
    """Computes the rest due after the last of `shifts`, which are in order of time."""
    if shifts[-1].rests_away:
        return ceil(max(norms.least_rest_away_h * 60, shifts[-1].work_min * norms.rest_away_share))
    first = len(shifts) - 1
    while first and shifts[first - 1].rests_away:
        first -= 1
    tour = shifts[first:]
    rested_away = sum(minutes_between(before.end, after.start) for before, after in pairwise(tour))
    earned = sum(shift.work_min for shift in tour) * norms.rest_home_factor - rested_away
    return ceil(max(norms.least_rest_home_h * 60, earned))


def free_from(shifts: Sequence[Shift], norms: CrewNorms) -> datetime | None:
    return shifts[-1].end + timedelta(minutes=rest_due_min(shifts, norms)) if shifts else None


def nights_running(shifts: Sequence[Shift], norms: CrewNorms, zone: tzinfo) -> int:
    """Counts the consecutive nights worked up to the last shift; 0 if that is a day shift."""

    def nights(shift: Shift) -> dict[date, int]:
        return night_minutes(shift.start, shift.end, norms.night_from_h, norms.night_to_h, zone)

    def is_worked(morning: date) -> bool:
        # A plan asks this of hundreds of people, so only the shifts near that night are read.
        near = (it for it in shifts if it.start.date() - _DAY <= morning <= it.end.date() + 2 * _DAY)
        return any(morning in nights(shift) for shift in near)

    if not (last := nights(shifts[-1])):
        return 0
    count = 1
    while is_worked(max(last) - count * _DAY):
        count += 1
    return count


def breaches(name: str, past: Sequence[Shift], shift: Shift, norms: CrewNorms, zone: tzinfo) -> list[Finding]:
    found = []
    if shift.work_min > norms.longest_work_h * 60:
        too_long = text(
            "{name}: {work} of work, against at most {most} h.",
            "{name}: работа {work} при норме не более {most} ч.",
            name=name,
            work=hours_and_minutes(shift.work_min),
            most=norms.longest_work_h,
        )
        found.append(_breach(too_long, shift.work_min, norms.longest_work_h * 60))
    if past and (rested := minutes_between(past[-1].end, shift.start)) < (due := rest_due_min(past, norms)):
        unrested = text(
            "{name} has rested {rested} of {due}, and is free from {free}.",
            "{name}: отдых {rested} из положенных {due}, явка не ранее {free}.",
            name=name,
            rested=hours_and_minutes(max(rested, 0)),
            due=hours_and_minutes(due),
            free=format_datetime(past[-1].end + timedelta(minutes=due), zone, year=False),
        )
        found.append(_breach(unrested, rested, due))
    if (nights := nights_running([*past, shift], norms, zone)) > norms.most_nights:
        sleepless = text(
            "{name}: night {nights} in a row, against at most {most}.",
            "{name}: {nights}-я ночь подряд при норме не более {most}.",
            name=name,
            nights=nights,
            most=norms.most_nights,
        )
        found.append(_breach(sleepless, nights, norms.most_nights))
    return found


def too_long_alone(name: str, work_min: int, norms: CrewNorms) -> list[Finding]:
    """Judges the work of a driver who has no assistant. Work that is too long for any crew is told once."""
    most_h = norms.longest_work_alone_h
    if most_h is None or not most_h * 60 < work_min <= norms.longest_work_h * 60:
        return []
    message = text(
        "{name}: {work} of work with no assistant, against at most {most} h.",
        "{name}: работа без помощника {work} при норме не более {most} ч.",
        name=name,
        work=hours_and_minutes(work_min),
        most=most_h,
    )
    return [_breach(message, work_min, most_h * 60, WORK_ALONE)]


def too_long_away(name: str, past: Sequence[Shift], start: datetime, norms: CrewNorms) -> list[Finding]:
    """Judges the rest away that ends at `start`. The least rest that is due is never too long."""
    if not (past and past[-1].rests_away and norms.most_rest_away_share):
        return []
    rested = minutes_between(past[-1].end, start)
    most = max(int(past[-1].work_min * norms.most_rest_away_share), rest_due_min(past, norms))
    if rested <= most:
        return []
    message = text(
        "{name}: {rested} of rest away from home, against at most {most}.",
        "{name}: отдых в пункте оборота {rested} при норме не более {most}.",
        name=name,
        rested=hours_and_minutes(rested),
        most=hours_and_minutes(most),
    )
    advice = text(
        "Send the crew home without more delay.", "Отправьте бригаду домой без дальнейшей задержки."
    )
    return [_breach(message, rested, most, LONG_REST_AWAY).model_copy(update={"advice": advice})]


def _breach(message: Text, measured: int, limit: Decimal | int, code: str = "crew_time") -> Finding:
    return Finding(
        code=code,
        severity="warns",
        message=message,
        advice=_ADVICE,
        source=norms_source(),
        measured=measured,
        limit=limit,
    )
