"""The traction engine: the speed of a run, its growth with length, and what the regime card saves."""

import random
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any

from benchmarks import Measurement, cpu_seconds
from depot.traction.calculations import CALCULATIONS

_TRAIN = "ВЛ10У with 50 wagons of 80 t; from the parsed JSON to the answer, with energy and heating; CPU time"


def rolling_line(kilometres: int, element_m: int = 1000) -> dict[str, Any]:
    """Seeded grades to 8 ‰, a curve on each fourth element, and a 60 km/h limit and a stop each 25 km."""
    dice = random.Random(1520)
    profile = [
        {
            "length_m": element_m,
            "grade_permille": round(dice.uniform(-8, 8), 1),
            "radius_m": dice.choice((600, 800, 1200)) if index % 4 == 0 else None,
            "speed_limit_kmh": 60 if index * element_m // 1000 % 25 == 12 else None,
        }
        for index in range(kilometres * 1000 // element_m)
    ]
    return {
        "locomotives": [{"series": "ВЛ10У"}],
        "wagons": [{"count": 50, "gross_t": 80}],
        "profile": profile,
        "stations": [{"at_m": km * 1000, "dwell_s": 120} for km in range(25, kilometres, 25)],
        "speed_limit_kmh": 80,
    }


def _run(request: dict[str, Any]) -> None:
    if (outcome := CALCULATIONS["run"].answer(request)["outcome"]) != "arrived":
        raise RuntimeError(f"the benchmark's train did not arrive: {outcome}")


def _growth() -> float:
    """Equal amounts of work, timed in turns, so that a busy machine slows both alike."""
    short, long = rolling_line(200), rolling_line(2000)

    def ten_short() -> None:
        for _ in range(10):
            _run(short)

    return median(cpu_seconds(partial(_run, long), 1) / cpu_seconds(ten_short, 1) for _ in range(7))


def measure() -> Iterator[Measurement]:
    short_s = cpu_seconds(partial(_run, rolling_line(200)), 15)
    finest_s = cpu_seconds(partial(_run, rolling_line(2000, 100)), 3)
    yield Measurement("200 km run", 200 / short_s, "km/s", f"1 km elements; {_TRAIN}", at_least=3000)
    yield Measurement(
        "Time per km, 2,000 km over 200 km",
        _growth(),
        "times",
        "One long run against ten short ones, in turns; the median of seven; CPU time",
        at_most=1.3,
    )
    yield Measurement("2,000 km in 20,000 elements", 2000 / finest_s, "km/s", "The largest profile accepted")

    request = rolling_line(100) | {"stations": [], "reserve_percent": 7}
    card = CALCULATIONS["regime-card"].answer(request)
    used = ", ".join(
        f"{name} {card[key]['energy_kwh']:,.0f} kWh in {card[key]['time_s']:,.0f} s"
        for name, key in (("card", "card"), ("lowered limit", "lowered_limit"), ("flat out", "fastest"))
    )
    method = f"100 km non-stop with 7 % in hand: {used}"
    yield Measurement("Regime card's saving", card["saving_percent"], "%", method, at_least=0.1)
    seconds = cpu_seconds(partial(CALCULATIONS["regime-card"].answer, request), 2)
    yield Measurement("Finding that card", seconds, "s", "CPU time")
