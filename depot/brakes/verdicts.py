from typing import Literal

from depot.text import Text, text

Verdict = Literal["fit", "restricted", "unfit"]

VERDICT_TITLES: dict[Verdict, Text] = {
    "fit": text("Fit", "Обеспечен тормозами"),
    "restricted": text("Restricted", "С ограничением скорости"),
    "unfit": text("Unfit", "Отправлять нельзя"),
}
VERDICT_TONES: dict[Verdict, str] = {"fit": "good", "restricted": "warn", "unfit": "bad"}
