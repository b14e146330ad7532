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


def bracket_near(
    rising: Callable[[float], float], guess: float, share: float, low: float, high: float
) -> tuple[float, float]:
    """Narrows `low` and `high` round the root, by steps from a guess that grow from this share of it."""
    at = min(max(guess, low), high)
    step = -share * at if rising(at) >= 0 else share * at
    while low < at + step < high:
        if (rising(at + step) >= 0) == (step > 0):
            return min(at, at + step), max(at, at + step)
        at, step = at + step, 3 * step
    return (at, high) if step > 0 else (low, at)
