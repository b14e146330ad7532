"""A month's fuel and electricity against the norm, by driver, locomotive or series."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from depot.common.schema import Exact, Schema
from depot.documents.timesheet.months import Month
from depot.documents.tu3.models import EnergyRow, SheetRow
from depot.reference.fleet.models import JoinedLocomotive, Locomotive
from depot.reference.staff.models import Person
from depot.text import Text, text

Grouping = Literal["driver", "locomotive", "series"]
GROUPINGS: dict[Grouping, Text] = {
    "driver": text("By driver", "По машинистам"),
    "locomotive": text("By locomotive", "По локомотивам"),
    "series": text("By series", "По сериям"),
}
ENERGY_UNITS = ("kg", "kwh")


class Use(NamedTuple):
    """What one locomotive used on one sheet."""

    document_id: str
    serial: int
    day: date
    driver_id: int
    driver: str
    staff_number: str | None
    locomotive_id: int
    locomotive: str
    series_key: str
    series: str
    km: float
    gross_tkm: float
    unit: str
    used: float
    norm: float | None

    @property
    def saving(self) -> Decimal | None:
        return None if self.norm is None else _rounded(self.norm - self.used)

    def key(self, by: Grouping) -> str:
        return str({"driver": self.driver_id, "locomotive": self.locomotive_id}.get(by, self.series_key))

    def name(self, by: Grouping) -> str:
        return {"driver": self.driver, "locomotive": self.locomotive}.get(by, self.series)


class EnergyTotal(Schema):
    """A sum in one unit. Only sheets that have a norm are set against it."""

    unit: str
    sheets: int
    without_norm: int
    used: Exact
    norm: Exact | None
    saving: Exact | None
    """The norm less what those same sheets used. An excess is negative."""

    @property
    def saving_percent(self) -> Decimal | None:
        return round(100 * self.saving / self.norm, 1) if self.norm and self.saving is not None else None


@dataclass(frozen=True)
class EnergyGroup:
    by: Grouping
    uses: Sequence[Use]

    @property
    def first(self) -> Use:
        return self.uses[0]

    @property
    def key(self) -> str:
        return self.first.key(self.by)

    @property
    def name(self) -> str:
        return self.first.name(self.by)

    @property
    def km(self) -> Decimal:
        """A driver with two locomotives ran the distance once."""
        runs: defaultdict[object, float] = defaultdict(float)
        for use in self.uses:
            run = use.document_id if self.by == "driver" else use
            runs[run] = max(runs[run], use.km)
        return _rounded(sum(runs.values()))

    @property
    def gross_tkm(self) -> Decimal:
        return _rounded(sum(use.gross_tkm for use in self.uses))


@dataclass(frozen=True)
class EnergyLine:
    """A group's work and use in one unit."""

    group: EnergyGroup
    total: EnergyTotal

    @property
    def per_10k_tkm(self) -> Decimal | None:
        """Shunting and light running make no tonne-kilometres, so their sheets are left out."""
        hauling = {use.document_id for use in self.group.uses if use.gross_tkm}
        used = sum(use.used for use in self.group.uses if use.document_id in hauling)
        return round(_rounded(used) * 10_000 / self.group.gross_tkm, 1) if self.group.gross_tkm else None


def uses_in(session: Session, depot_id: int, month: Month, driver_id: int | None = None) -> list[Use]:
    query = (
        select(
            *(EnergyRow.document_id, SheetRow.serial, EnergyRow.day),
            *(EnergyRow.driver_id, Person.name, Person.staff_number),
            *(Locomotive.id, Locomotive.label_in_sql(), Locomotive.series_key, Locomotive.series),
            *(EnergyRow.km, EnergyRow.gross_tkm, EnergyRow.unit, EnergyRow.used, EnergyRow.norm),
        )
        .join(SheetRow, SheetRow.document_id == EnergyRow.document_id)
        .join(Person, Person.id == EnergyRow.driver_id)
        .outerjoin(JoinedLocomotive, JoinedLocomotive.entry_id == EnergyRow.locomotive_id)
        .join(Locomotive, Locomotive.id == func.coalesce(JoinedLocomotive.home_id, EnergyRow.locomotive_id))
        .where(EnergyRow.depot_id == depot_id, EnergyRow.day.between(month.first, month.last))
        .order_by(EnergyRow.day, SheetRow.serial, EnergyRow.locomotive_id)
    )
    if driver_id is not None:
        query = query.where(EnergyRow.driver_id == driver_id)
    return list(map(Use._make, session.connection().execute(query).all()))


def grouped(uses: Iterable[Use], by: Grouping) -> list[EnergyGroup]:
    found = defaultdict(list)
    for use in uses:
        found[use.key(by)].append(use)
    groups = [EnergyGroup(by, each) for each in found.values()]
    return sorted(groups, key=lambda group: (group.name.casefold(), group.key))


def energy_lines(uses: Sequence[Use], by: Grouping) -> list[EnergyLine]:
    """Kilograms and kilowatt-hours do not add up, so a driver of both kinds has two lines."""
    return [
        EnergyLine(group, totals_of(group.uses)[unit])
        for unit in ENERGY_UNITS
        for group in grouped((use for use in uses if use.unit == unit), by)
    ]


def totals_of(uses: Sequence[Use]) -> dict[str, EnergyTotal]:
    """Gives the total of each unit that was used."""
    totals = {}
    for unit in ENERGY_UNITS:
        if found := [use for use in uses if use.unit == unit]:
            normed = [(use.norm, use.used) for use in found if use.norm is not None]
            totals[unit] = EnergyTotal(
                unit=unit,
                sheets=len({use.document_id for use in found}),
                without_norm=len({use.document_id for use in found if use.norm is None}),
                used=_rounded(sum(use.used for use in found)),
                norm=_rounded(sum(norm for norm, _ in normed)) if normed else None,
                saving=_rounded(sum(norm - used for norm, used in normed)) if normed else None,
            )
    return totals


def _rounded(amount: float) -> Decimal:
    """No figure on a sheet has more than three places, so this drops only the error of adding floats."""
    return Decimal(str(round(amount, 3)))
