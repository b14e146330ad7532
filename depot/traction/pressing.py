"""A locomotive's brake pressing: its own figure, else the default norm edition's for its series."""

from depot.brakes.editions import shipped_editions
from depot.brakes.pressing import series_pressing_tf
from depot.traction.engine import Engine


def locomotive_pressing_tf(engine: Engine) -> float:
    per_axle = engine.figures.pressing_tf
    if per_axle is None:
        per_axle = float(series_pressing_tf(engine.figures.series or "", shipped_editions()["rules"]))
    return per_axle * engine.known(engine.figures.axles, "axles")
