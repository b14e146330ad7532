"""A locomotive or motor car, as the catalogue holds it and as a depot describes its own."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from depot.schema import Line, Mark, Real, Schema, Whole
from depot.text import Text, text
from depot.validation import invalid

Power = Literal["dc", "ac", "diesel"]
AdhesionLaw = Literal["dc", "vl8", "ac", "te10", "diesel"]
Insulation = Literal["B", "F", "H"]

Speed = Annotated[Real, Field(ge=1, le=400)]
SpeedOrRest = Annotated[Real, Field(ge=0, le=400)]
Force = Annotated[Real, Field(ge=0.1, le=5000)]
VehicleMass = Annotated[Real, Field(ge=1, le=2000)]
VehicleLength = Annotated[Real, Field(ge=1, le=200)]
Points = tuple[tuple[float, float], ...]


def _effort_curve(points: Points) -> Points:
    for index, (before, after) in enumerate(pairwise(points), start=1):
        if after[0] < before[0] + 0.01:
            message = text("Speeds must rise from point to point.", "Скорости должны идти по возрастанию.")
            raise invalid(message, f"{index}.0")
    return points


def _current_curve(points: Points) -> Points:
    for index, (before, after) in enumerate(pairwise(points), start=1):
        if after[0] < before[0]:
            message = text("Speeds must not fall from point to point.", "Скорости не должны убывать.")
            raise invalid(message, f"{index}.0")
    return points


EffortCurve = Annotated[
    tuple[tuple[SpeedOrRest, Annotated[Real, Field(ge=0, le=5000)]], ...],
    Field(min_length=2, max_length=500),
    AfterValidator(_effort_curve),
]
"""Pairs of km/h and kN."""
CurrentCurve = Annotated[
    tuple[tuple[SpeedOrRest, Annotated[Real, Field(ge=0, le=20_000)]], ...],
    Field(min_length=2, max_length=500),
    AfterValidator(_current_curve),
]
"""Pairs of km/h and amperes at full power. A speed given twice is a step: the motors regroup."""


class Source(Schema):
    mark: Mark
    title: Text


class MotorHeating(Schema):
    """The steady overheat is `steady_c · exp(growth_per_a · I)`, for a motor current I."""

    motor_current: CurrentCurve
    steady_c: Annotated[Real, Field(gt=0, le=200)]
    growth_per_a: Annotated[Real, Field(gt=0, le=0.02)]
    time_constant_min: Annotated[Real, Field(ge=1, le=300)]
    insulation: Insulation


class Locomotive(Schema):
    """What is not known stays None, and a calculation that needs it says so."""

    series: Line
    mass_t: VehicleMass
    axles: Annotated[Whole, Field(ge=2, le=48)]
    power: Power | None = None
    length_m: VehicleLength | None = None
    top_speed_kmh: Speed | None = None
    rated_force_kn: Force | None = None
    rated_speed_kmh: Speed | None = None
    starting_force_kn: Force | None = None
    tractive_effort: EffortCurve | None = None
    adhesion: AdhesionLaw | None = None
    within_adhesion: bool = False
    """The curve already holds the limit of adhesion, as the catalogue's do."""
    fuel_full_kg_min: Annotated[Real, Field(gt=0, le=100)] | None = None
    fuel_idle_kg_min: Annotated[Real, Field(ge=0, le=100)] | None = None
    own_needs_kwh_min: Annotated[Real, Field(ge=0, le=100)] | None = None
    line_current: CurrentCurve | None = None
    heating: MotorHeating | None = None
    note: Text | None = None
    sources: dict[str, Source] = Field(default_factory=dict, max_length=30)
    """By the name of the figure."""
