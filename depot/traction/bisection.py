"""Root finding for the monotone problems of traction."""

from collections.abc import Callable


def last_true(holds: Callable[[float], bool], good: float, bad: float, tolerance: float) -> float:
    """Bisects between a value that holds and one that does not; the answer always holds."""
    while abs(bad - good) > tolerance:
        middle = (good + bad) / 2
        if holds(middle):
            good = middle
        else:
            bad = middle
    return good


def just_reaching(rising: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where a costly rising function first reaches 0, given that it does at `high` (the Illinois method)."""
    at_low, at_high = rising(low), rising(high)
    if at_low >= 0:
        return low
    surplus, side = at_high, 0
    for _ in range(30):
        if surplus <= tolerance or high - low < 1e-3:
            break
        guess = low + (high - low) * min(0.98, max(0.02, at_low / (at_low - at_high)))
        value = rising(guess)
        if value >= 0:
            at_low /= 2 if side > 0 else 1
            high, at_high, surplus, side = guess, value, value, 1
        else:
            at_high /= 2 if side < 0 else 1
            low, at_low, side = guess, value, -1
    return high
