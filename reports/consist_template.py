"""The blank wagon list that is offered for download."""

from depot.text import text
from reports.spreadsheets import Sheet, write_xlsx

_COLUMNS = (
    (text("Position", "№ п/п"), text("from the head of the train", "от головы поезда")),
    (
        text("Wagon number", "№ вагона"),
        text("8 digits; the only one required", "8 цифр; обязателен только он"),
    ),
    (text("Axles", "Оси"), text("such as 4", "например, 4")),
    (text("Tare, t", "Тара, т"), text("such as 23.5", "например, 23,5")),
    (text("Cargo weight, t", "Вес груза, т"), text("0 for an empty wagon", "для порожнего вагона — 0")),
    (text("Blocks", "Колодки"), text("cast iron or composite", "чугунные или композиционные")),
    (text("Mode", "Режим"), text("empty, medium or loaded", "порожний, средний или гружёный")),
    (text("Brake", "Тормоз"), text("on or off", "включён или выключен")),
)


def consist_template(language: str = "ru") -> bytes:
    """It holds no example wagon, which could be left in a real train's list."""
    headings = [heading.in_language(language) for heading, _ in _COLUMNS]
    hints = [
        [f"{name}: {hint.in_language(language)}"] for name, (_, hint) in zip(headings, _COLUMNS, strict=True)
    ]
    guide = text("How to fill it in", "Как заполнять").in_language(language)
    wagons = text("Wagons", "Вагоны").in_language(language)
    widths = (10, 16, 8, 10, 17, 18, 12, 12)
    return write_xlsx(
        [Sheet(wagons, headings, widths=widths, text_columns=[1]), Sheet(guide, [guide], hints)]
    )
