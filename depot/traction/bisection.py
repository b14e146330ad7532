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
