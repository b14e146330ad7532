"""Horizontal bars, each with its name and its figure."""

from collections.abc import Sequence
from decimal import Decimal

from markupsafe import Markup

from depot.text import format_number
from reports.charts.scales import Scale
from reports.charts.svg import COLOURS, LETTER_WIDTH, Label, drawing, element, rule, shortened, spoken, words

_ROW = 26


def bar_chart(
    title: Label,
    bars: Sequence[tuple[Label, float | Decimal]],
    language: str = "ru",
    *,
    places: int = 0,
    width: int = 720,
) -> Markup:
    """`title` is for screen readers. A negative bar runs to the left, in another colour."""
    names = [shortened(spoken(name, language), 0.45 * width) for name, _ in bars]
    figures = [format_number(value, language, places) for _, value in bars]
    values = [float(value) for _, value in bars]
    left = LETTER_WIDTH * max(map(len, names), default=0) + 16
    right = width - LETTER_WIDTH * max(map(len, figures), default=0) - 12
    scale = Scale.over(min([0, *values]), max([0, *values]), left, right, 60)
    height, zero = _ROW * len(bars) + 4, scale.at(0)
    parts = [rule(zero, 0, zero, height, 0.6)]
    for row, (name, figure, value) in enumerate(zip(names, figures, values, strict=True)):
        start, end = sorted((zero, scale.at(value)))
        top, colour = _ROW * row + 6, COLOURS["orange" if value < 0 else "blue"]
        parts += [
            words(name, left - 8, top + 13, "end"),
            element("rect", x=start, y=top, width=end - start, height=_ROW - 8, fill=colour),
            words(figure, end + 6, top + 13),
        ]
    return drawing(spoken(title, language), width, height, parts)
