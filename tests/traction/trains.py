"""Trains and lines that the traction tests share."""

import random

from depot.traction.calculations import CALCULATIONS
from depot.traction.journey import Journey
from depot.validation import parse

FREIGHT = {"locomotives": [{"series": "ВЛ10У"}], "wagons": [{"count": 50, "gross_t": 80}]}
DIESEL = {"locomotives": [{"series": "2ТЭ116"}], "wagons": [{"count": 45, "gross_t": 80}]}
PASSENGER = {
    "locomotives": [{"series": "ЧС4"}],
    "wagons": [{"count": 16, "gross_t": 60, "kind": "coach", "length_m": 25, "pressing_tf": 10}],
}
UNIT = {"multiple_unit": {"series": "ЭР9", "cars": 10, "motor_cars": 5, "mass_t": 557}}


def calc(kind, *parts, **fields):
    return CALCULATIONS[kind].answer({k: v for part in (*parts, fields) for k, v in part.items()}, "en")


def line(*elements):
    """Each element is its length, its grade and, if any, its limit."""
    names = ("length_m", "grade_permille", "speed_limit_kmh")
    return [dict(zip(names, element, strict=False)) for element in elements]


def rolling(kilometres, seed=1):
    dice = random.Random(seed)
    return line(
        *((1000, round(dice.uniform(-8, 8), 1), 60 if km % 25 == 12 else None) for km in range(kilometres))
    )


def journey(train, profile, schema=Journey, **others):
    return parse(schema, train | {"profile": profile, "speed_limit_kmh": 80} | others)


def codes(answer):
    return [finding["code"] for finding in answer["findings"]]
