"""A section's profile and stations, in the direction of travel."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Annotated

from pydantic import AfterValidator, Field

from depot.schema import Line, Real, Schema
from depot.text import text
from depot.traction.locomotive import Speed
from depot.traction.resistance import curve_resistance
from depot.validation import invalid

MAX_LENGTH_M = 2_000_000
MAX_ELEMENTS = 20_000

Grade = Annotated[Real, Field(ge=-100, le=100)]
"""‰; a descent is negative."""
Radius = Annotated[Real, Field(ge=30, le=1_000_000)]
Length = Annotated[Real, Field(ge=0.01, le=MAX_LENGTH_M)]
Place = Annotated[Real, Field(ge=0, le=MAX_LENGTH_M)]


class Element(Schema):
    length_m: Length
    grade_permille: Grade
    radius_m: Radius | None = None
    curve_length_m: Length | None = None
    """Where the curve takes only a part of the element."""
    speed_limit_kmh: Speed | None = None

    @property
    def curve_permille(self) -> float:
        """The curve as a grade, spread over the element."""
        return curve_resistance(self.radius_m, self.curve_length_m, self.length_m)


class Station(Schema):
    name: Line | None = None
    at_m: Place
    dwell_s: Annotated[Real, Field(ge=0, le=864_000)] | None = None
    """None: the train runs through. At either end of the profile it plays no part."""


def _within_limit(elements: tuple[Element, ...]) -> tuple[Element, ...]:
    if round(sum(element.length_m for element in elements), 6) > MAX_LENGTH_M:
        raise invalid(text("A profile is limited to 2,000 km.", "Длина профиля — не больше 2000 км."))
    return elements


Profile = Annotated[tuple[Element, ...], Field(max_length=MAX_ELEMENTS), AfterValidator(_within_limit)]


def element_ends(profile: Sequence[Element]) -> list[float]:
    """Rounded to a micrometre, so that a station typed at an element's end falls exactly on it."""
    return [round(end, 6) for end in accumulate(element.length_m for element in profile)]


def reversed_profile(profile: Sequence[Element]) -> tuple[Element, ...]:
    """The same line from its other end."""
    return tuple(
        element.model_copy(update={"grade_permille": 0 - element.grade_permille})
        for element in reversed(profile)
    )
