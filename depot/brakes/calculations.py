from depot.calculations import Calculation

CALCULATIONS: dict[str, Calculation] = {}
