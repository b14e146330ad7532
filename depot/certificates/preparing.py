"""Assesses a train under a depot's own norms, sections and locomotives."""

import re
from decimal import Decimal
from typing import Any

from sqlalchemy.orm import Session

from depot.brakes.assessment import assess
from depot.brakes.editions import Edition
from depot.brakes.request import Conditions, LocomotiveBrakes, SectionLimits, TrainBrakes
from depot.certificates.payloads import Assessed
from depot.certificates.remarks import remarks_on
from depot.certificates.requests import WAGON_NUMBER, Particulars, Route
from depot.errors import InvalidInput
from depot.fleet.tables import Locomotive
from depot.network.tables import Depot, Section
from depot.norms.store import edition_in_force
from depot.profiles.lines import line_of
from depot.storage.reference import chosen

_PATHS_IN_REQUEST = {"locomotive": "locomotive_id"}


def brakes_of(locomotive: Locomotive, *, high_speed_mode: bool = False) -> LocomotiveBrakes:
    figures = {
        name: getattr(locomotive, name) for name in ("series", "number", "mass_t", "axles", "pressing_tf")
    }
    return LocomotiveBrakes(**figures, high_speed_mode=high_speed_mode)


def conditions_of(
    depot: Depot, section: Section, locomotive: Locomotive, *, high_speed_mode: bool = False
) -> Conditions:
    return Conditions(
        descent_permille=section.descent_permille,
        locomotive=brakes_of(locomotive, high_speed_mode=high_speed_mode),
        section=SectionLimits(**{name: getattr(section, name) for name in SectionLimits.model_fields}),
        release_limit_s=depot.release_limit_s,
    )


def prepare(
    session: Session, depot: Depot, route: Route, brakes: TrainBrakes, particulars: Particulars
) -> Assessed:
    """Under the edition in force. The screen shows this as it is typed, and signing seals it."""
    section = chosen(session, Section, depot.id, route.section_id, "section_id")
    locomotive = chosen(session, Locomotive, depot.id, route.locomotive_id, "locomotive_id")
    if locomotive.reservoir_l and not brakes.readings.reservoir_l:
        readings = brakes.readings.model_copy(update={"reservoir_l": Decimal(locomotive.reservoir_l)})
        brakes = brakes.model_copy(update={"readings": readings})
    conditions = conditions_of(depot, section, locomotive, high_speed_mode=route.high_speed_mode)
    train = assessed(brakes, conditions, particulars, edition_in_force(session, depot))
    line = line_of(session, section.id)
    train = train.model_copy(update={"profile_descent_permille": line and line.descent_permille})
    return train.model_copy(update={"remarks": remarks_on(session, train, line, section, locomotive)})


def assessed(
    brakes: TrainBrakes, conditions: Conditions, particulars: Particulars, edition: Edition
) -> Assessed:
    try:
        assessment = assess(brakes, conditions, edition)
    except InvalidInput as error:
        raise InvalidInput(
            error.message, _PATHS_IN_REQUEST.get(error.field or "", f"brakes.{error.field}")
        ) from None
    said: dict[str, Any] = {name: getattr(particulars, name) for name in Particulars.model_fields}
    last_listed = brakes.wagons[-1].number if brakes.wagons else None
    if last_listed and re.fullmatch(WAGON_NUMBER, last_listed):
        said["tail_wagon"] = last_listed
    return Assessed(brakes=brakes, conditions=conditions, assessment=assessment, **said)
