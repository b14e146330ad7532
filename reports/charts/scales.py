"""From values to places in a drawing, with ticks at round numbers."""

from dataclasses import dataclass
from math import ceil, floor, log10


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    step: float
    start: float
    end: float

    @classmethod
    def over(cls, low: float, high: float, start: float, end: float, spacing: float) -> "Scale":
        """Ticks stand at least `spacing` apart in the drawing."""
        high = high if high - low > 1e-3 else low + 1
        rough = (high - low) * spacing / abs(end - start)
        power = 10.0 ** floor(log10(rough))
        return cls(low, high, next(n * power for n in (1, 2, 5, 10) if n * power >= rough), start, end)

    def widened(self) -> "Scale":
        """So that it begins and ends on a tick."""
        low, high = floor(self.low / self.step + 1e-9), ceil(self.high / self.step - 1e-9)
        return Scale(low * self.step, high * self.step, self.step, self.start, self.end)

    @property
    def ticks(self) -> list[float]:
        first, last = ceil(self.low / self.step - 1e-9), floor(self.high / self.step + 1e-9)
        return [index * self.step for index in range(first, last + 1)]

    def at(self, value: float) -> float:
        return self.start + (self.end - self.start) * (value - self.low) / (self.high - self.low)
