"""The three braking problems: the distance, the speed and the braking ratio. Forces are in kgf/t."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from depot.traction.bisection import last_true
from depot.traction.resistance import Resistance

Blocks = Literal["cast_iron", "phosphorous", "composite"]
Mode = Literal["emergency", "full_service", "service", "regulating"]
Brakes = Literal["pneumatic", "electro_pneumatic", "hand"]

MAX_SPEED_KMH = 400
MAX_RATIO = 3
AUTOSTOP_S = 14

# φ = k (v + a) / (m v + a)
_FRICTION = {"cast_iron": (0.27, 100, 5), "phosphorous": (0.30, 100, 5), "composite": (0.36, 150, 2)}
_MODE_SHARE = {"emergency": 1.0, "full_service": 0.8, "service": 0.5, "regulating": 0.3}
_GAUSS_LEGENDRE = (
    (0.1834346424956498, 0.3626837833783620),
    (0.5255324099163290, 0.3137066458778873),
    (0.7966664774136267, 0.2223810344533745),
    (0.9602898564975363, 0.1012285362903763),
)


def friction(blocks: Blocks, speed_kmh: float) -> float:
    scale, offset, slope = _FRICTION[blocks]
    return scale * (speed_kmh + offset) / (slope * speed_kmh + offset)


@dataclass(frozen=True)
class BrakedTrain:
    """All that braking needs to know of a train."""

    ratio: float
    """Pressing over mass, in full: 33 tf per 100 t is 0.33."""
    coasting: Resistance
    axles: int
    """Of the wagons alone."""
    passenger: bool = False
    brakes: Brakes = "pneumatic"
    blocks: Blocks = "cast_iron"
    """Whose terms `ratio` is in. Pressings from the norm tables are cast iron, whatever the blocks."""

    def force(self, speed_kmh: float, mode: Mode = "emergency") -> float:
        share = 0.6 if mode == "service" and self.passenger else _MODE_SHARE[mode]
        return 1000 * self.ratio * share * friction(self.blocks, speed_kmh)


@dataclass(frozen=True)
class Stop:
    preparation_s: float
    preparation_m: float
    braking_m: float

    @property
    def distance_m(self) -> float:
        return self.preparation_m + self.braking_m


def stopping_distance(
    train: BrakedTrain,
    speed_kmh: float,
    grade_permille: float,
    mode: Mode = "emergency",
    *,
    autostop: bool = False,
) -> Stop | None:
    """A descent is negative. None: the train cannot stop, for the descent outweighs its brakes."""
    force = train.force(speed_kmh, mode)
    braking_m = braking_distance(train, speed_kmh, grade_permille, mode)
    if braking_m is None or (grade_permille < 0 and force < 1e-9):
        return None
    fixed_s, per_grade_s = _preparation(train)
    seconds = fixed_s + (AUTOSTOP_S if autostop else 0)
    if grade_permille < 0:
        seconds -= per_grade_s * grade_permille / force
    return Stop(seconds, 0.278 * speed_kmh * seconds, braking_m)


def highest_speed(
    train: BrakedTrain,
    distance_m: float,
    grade_permille: float,
    mode: Mode = "emergency",
    *,
    autostop: bool = False,
) -> float | None:
    """The highest km/h that stops within the distance, never overstated. None: not even at rest."""

    def stops(speed_kmh: float) -> bool:
        stop = stopping_distance(train, speed_kmh, grade_permille, mode, autostop=autostop)
        return stop is not None and stop.distance_m <= distance_m

    if stops(MAX_SPEED_KMH):
        return MAX_SPEED_KMH
    return last_true(stops, 0.0, MAX_SPEED_KMH, 1e-4) if stops(0.0) else None


def least_ratio(
    train: BrakedTrain,
    speed_kmh: float,
    distance_m: float,
    grade_permille: float,
    mode: Mode = "emergency",
    *,
    autostop: bool = False,
) -> float | None:
    """The least full ratio that stops within the distance. None: no brakes could, up to `MAX_RATIO`."""

    def stops(ratio: float) -> bool:
        braked = replace(train, ratio=ratio)
        stop = stopping_distance(braked, speed_kmh, grade_permille, mode, autostop=autostop)
        return stop is not None and stop.distance_m <= distance_m

    if stops(0.0):
        return 0.0
    return last_true(stops, MAX_RATIO, 0.0, 1e-7) if stops(MAX_RATIO) else None


def braking_distance(
    train: BrakedTrain, speed_kmh: float, grade_permille: float, mode: Mode = "emergency"
) -> float | None:
    """∫ 8.335 v dv / (b + w + i), in metres: the way covered with the brakes applied."""
    _, offset, slope = _FRICTION[train.blocks]
    at_rest = train.force(0, mode)
    constant, linear, square = train.coasting
    constant += grade_permille

    def slowing(v: float) -> float:
        return at_rest * (v + offset) / (slope * v + offset) + constant + (linear + square * v) * v

    def weakening(v: float) -> bool:
        return linear + 2 * square * v < at_rest * offset * (slope - 1) / (slope * v + offset) ** 2

    # The slowing force is convex in speed, so it has one weakest point.
    weakest_at = speed_kmh if weakening(speed_kmh) else last_true(weakening, 0.0, speed_kmh, 1e-4)
    weakest = slowing(weakest_at)
    if weakest < 1e-6:
        return None
    # The integrand peaks there: the nearer the force is to nothing, the finer the panels around it.
    edges = {0.0, speed_kmh}
    for level in range(1, 1 + math.ceil(math.log(max(slowing(0), slowing(speed_kmh)) / weakest + 1, 3))):
        edges |= {
            max(0.0, weakest_at - speed_kmh / 3**level),
            min(speed_kmh, weakest_at + speed_kmh / 3**level),
        }
    total = 0.0
    for low, high in pairwise(sorted(edges)):
        middle, half = (low + high) / 2, (high - low) / 2
        for node, weight in _GAUSS_LEGENDRE:
            below, above = middle - half * node, middle + half * node
            total += half * weight * (below / slowing(below) + above / slowing(above))
    return 8.335 * total


def _preparation(train: BrakedTrain) -> tuple[float, float]:
    """The terms of t = a − c·i/b."""
    if train.brakes == "hand":
        return 60, 0
    if train.brakes == "electro_pneumatic":
        return 2, 3
    if train.passenger:
        return 4, 5
    if train.axles <= 200:
        return 7, 10
    return (10, 15) if train.axles <= 300 else (12, 18)
