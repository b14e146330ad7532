"""Tractive effort between the points of a curve, and the limit that adhesion sets on it."""

import math
from bisect import bisect_right
from itertools import pairwise

from depot.traction.locomotive import AdhesionLaw, Points
from depot.traction.resistance import G


class Curve:
    """Straight between points and level beyond them. At a step, the later point holds."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.speeds = [speed for speed, _ in points]

    def at(self, speed_kmh: float) -> float:
        after = bisect_right(self.speeds, speed_kmh)
        if after in (0, len(self.speeds)):
            return self.points[-1 if after else 0][1]
        (low, at_low), (high, at_high) = self.points[after - 1], self.points[after]
        return at_low + (at_high - at_low) * (speed_kmh - low) / (high - low)


class PowerLawCurve(Curve):
    """Straight in log-log: the points are sparse and the curve convex, so chords would overstate force."""

    def __init__(self, points: Points) -> None:
        super().__init__(points)
        self._exponents = [
            math.log(at_high / at_low) / math.log(high / low) if min(low, at_low, at_high) > 1e-6 else None
            for (low, at_low), (high, at_high) in pairwise(points)
        ]

    def at(self, speed_kmh: float) -> float:
        before = bisect_right(self.speeds, speed_kmh) - 1
        if 0 <= before < len(self._exponents) and (exponent := self._exponents[before]) is not None:
            low, at_low = self.points[before]
            return at_low * math.pow(speed_kmh / low, exponent)
        return super().at(speed_kmh)


def adhesion_coefficient(law: AdhesionLaw, speed_kmh: float) -> float:
    match law:
        case "dc":
            return 0.28 + 3 / (50 + 20 * speed_kmh) - 0.0007 * speed_kmh
        case "vl8":
            return 0.25 + 8 / (100 + 20 * speed_kmh)
        case "ac":
            return 0.28 + 4 / (50 + 6 * speed_kmh) - 0.0006 * speed_kmh
        case "te10":
            return 0.118 + 4 / (22 + speed_kmh)
        case "diesel":
            return 0.118 + 5 / (27.5 + speed_kmh)


def adhesion_force_kn(law: AdhesionLaw, mass_t: float, speed_kmh: float) -> float:
    return G * adhesion_coefficient(law, speed_kmh) * mass_t


def adhesion_in_curve(law: AdhesionLaw, radius_m: float | None) -> float:
    """The share of adhesion that a tight curve leaves."""
    if radius_m is None:
        return 1.0
    if law in ("te10", "diesel"):
        return 3.5 * radius_m / (400 + 3 * radius_m) if radius_m < 800 else 1.0
    return (250 + 1.55 * radius_m) / (500 + 1.1 * radius_m) if radius_m < 500 else 1.0
