"""The dashboard's charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup

from depot.audit.dashboard import AGE_STEPS_DAYS, MARGIN_STEPS_PERCENT, Brakes, Energy, Fleet
from depot.audit.finding_titles import finding_title
from depot.brakes.verdicts import VERDICT_TITLES
from depot.text import Text, text
from reports.charts import bar_chart
from reports.charts.svg import Label

_WIDTH = 540
_BETWEEN = text("{low}–{high} {unit}", "{low}–{high} {unit}")
_FROM = text("{low} {unit} or more", "{low} {unit} и больше")


@dataclass(frozen=True)
class Figure:
    title: Text
    drawing: Markup | None
    """None where there is nothing to draw."""


def dashboard_charts(brakes: Brakes, fleet: Fleet, energy: Energy, language: str) -> dict[str, Figure]:
    def figure(title: Text, bars: Sequence[tuple[Label, float]], *, counts: bool = True) -> Figure:
        empty = not any(value for _, value in bars) if counts else not bars
        places = 0 if counts else 1
        return Figure(title, None if empty else bar_chart(title, bars, language, places=places, width=_WIDTH))

    margins = _bands(text("under the norm", "ниже нормы"), MARGIN_STEPS_PERCENT, text("%", "%"))
    ages = _bands(text("under a day", "меньше суток"), AGE_STEPS_DAYS, text("days", "сут"))
    return {
        "verdicts": figure(
            text("Certificates by verdict", "Справки по заключениям"),
            [(title, brakes.verdicts[verdict]) for verdict, title in VERDICT_TITLES.items()],
        ),
        "margins": figure(
            text("Margin of pressing over the norm, certificates", "Запас нажатия над нормой, справок"),
            list(zip(margins, brakes.margins, strict=True)),
        ),
        "causes": figure(
            text("Causes of refusal", "Причины отказов"),
            [(finding_title(code), count) for code, count in brakes.causes.most_common()],
        ),
        "defects": figure(
            text("Age of open defects, now", "Давность неустранённых неисправностей, сейчас"),
            list(zip(ages, fleet.defect_ages, strict=True)),
        ),
        "overdue": figure(
            text(
                "Overdue services and checks, locomotives now", "Просрочено обслуживание, локомотивов сейчас"
            ),
            [(title, len(locomotives)) for title, locomotives in fleet.overdue.items()],
        ),
        "drivers": figure(
            text("Energy saved against the norm by driver, %", "Экономия против нормы по машинистам, %"),
            energy.by_driver,
            counts=False,
        ),
        "series": figure(
            text("Energy saved against the norm by series, %", "Экономия против нормы по сериям, %"),
            energy.by_series,
            counts=False,
        ),
    }


def _bands(below: Text, steps: Sequence[int], unit: Text) -> list[Text]:
    between = [_BETWEEN.fill(low=low, high=high, unit=unit) for low, high in pairwise(steps)]
    return [below, *between, _FROM.fill(low=steps[-1], unit=unit)]
