"""Adds up a train's wagons, from its groups or from its list."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from depot.brakes.cut_outs import cut_out_findings
from depot.brakes.editions import Edition
from depot.brakes.notices import notice
from depot.brakes.pressing import wagon_pressing
from depot.brakes.request import TrainBrakes
from depot.errors import InvalidInput
from depot.findings import Finding
from depot.validation import REQUIRED

# No wagon is lighter or heavier than this. They catch a slipped digit, and are not norms.
LIGHTEST_AXLE_T, HEAVIEST_AXLE_T = 4, 32


@dataclass(frozen=True)
class Makeup:
    """Of the wagons alone."""

    weight_t: Decimal
    axles: int
    axles_by_pressing: Counter[Decimal]
    cut_out_axles: int
    composite_percent: Decimal | None
    max_axle_load_tf: Decimal | None
    composite_in_medium: bool
    """Taken as true of groups: the inspector attests it."""
    findings: list[Finding]


def make_up(train: TrainBrakes, edition: Edition) -> Makeup:
    makeup = _from_wagons(train, edition) if train.wagons else _from_groups(train)
    if train.axles not in (None, makeup.axles):
        makeup.findings.append(
            notice("axles_mismatch", measured=makeup.axles, limit=train.axles, field="axles")
        )
    if makeup.cut_out_axles and train.exception is None:
        off = [
            place
            for place, wagon in enumerate(train.wagons, 1)
            if not wagon.brake_on or wagon.pressing_tf == 0
        ]
        source = edition.cite(edition.cut_outs)
        makeup.findings.append(
            notice("brakes_off", source=source, measured=makeup.cut_out_axles, limit=0, wagons=off)
        )
    axle_load = makeup.weight_t / makeup.axles
    if not LIGHTEST_AXLE_T <= axle_load <= HEAVIEST_AXLE_T:
        makeup.findings.append(
            notice("weight_implausible", "warns", measured=round(axle_load, 1), field="weight_t")
        )
    return makeup


def _from_groups(train: TrainBrakes) -> Makeup:
    assert train.weight_t is not None
    counted: Counter[Decimal] = Counter()
    for group in train.groups:
        counted[group.pressing_tf] += group.axles
    return Makeup(
        weight_t=train.weight_t,
        axles=counted.total() or train.axles or 0,
        axles_by_pressing=counted,
        cut_out_axles=counted[Decimal(0)],
        composite_percent=train.composite_percent,
        max_axle_load_tf=train.max_axle_load_tf,
        composite_in_medium=True,
        findings=[],
    )


def _from_wagons(train: TrainBrakes, edition: Edition) -> Makeup:
    counted: Counter[Decimal] = Counter()
    unknown, wrong_mode, working, composite_modes = [], [], [], []
    for place, wagon in enumerate(train.wagons, 1):
        found = wagon_pressing(wagon, edition)
        row = edition.wagons.get(wagon.type)
        if wagon.blocks is None and wagon.pressing_tf is None and row and not row.by_tare:
            raise InvalidInput(REQUIRED, f"wagons.{place - 1}.blocks")
        working.append(wagon.brake_on and found.per_axle_tf != 0)
        counted[(found.per_axle_tf if wagon.brake_on else None) or Decimal(0)] += wagon.axles
        if wagon.brake_on and found.per_axle_tf is None:
            unknown.append(place)
        if wagon.brake_on and found.wrong_mode:
            wrong_mode.append(place)
        if wagon.blocks == "composite":
            composite_modes.append(found.mode)
    axles = [wagon.axles for wagon in train.wagons]
    findings = cut_out_findings(axles, working, edition)
    if unknown:
        findings.append(notice("outside_table/wagon", wagons=unknown))
    if wrong_mode:
        findings.append(notice("wrong_mode", "warns", source=edition.cite(edition.modes), wagons=wrong_mode))
    return Makeup(
        weight_t=sum((wagon.tare_t + wagon.cargo_t for wagon in train.wagons), Decimal(0)),
        axles=sum(axles),
        axles_by_pressing=counted,
        cut_out_axles=sum(count for count, on in zip(axles, working, strict=True) if not on),
        composite_percent=Decimal(100 * len(composite_modes)) / len(train.wagons),
        max_axle_load_tf=max((wagon.tare_t + wagon.cargo_t) / wagon.axles for wagon in train.wagons),
        composite_in_medium=all(mode == "medium" for mode in composite_modes),
        findings=findings,
    )
