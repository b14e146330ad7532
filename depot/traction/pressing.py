"""A locomotive's brake pressing."""

from depot.traction.engine import Engine


def locomotive_pressing_tf(engine: Engine) -> float:
    per_axle = engine.known(engine.figures.pressing_tf, "pressing_tf")
    return per_axle * engine.known(engine.figures.axles, "axles")
