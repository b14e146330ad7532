"""The books' worked examples. Where a book errs, the figure here is the corrected one (docs/traction.md)."""

import pytest
from pytest import approx

from tests.traction.trains import calc, line

COVERED = {"gross_t": 86, "length_m": 14.73}
FIFTEEN_KM = {
    "profile": line((5000, 0), (5000, 3), (5000, -4)),
    "wagons": [COVERED | {"count": 68}],
    "speed_limit_kmh": 80,
    "stop_at_end": False,
    "descent_margin": False,
    "report_at_m": [5000, 10_000],
}
BRAKED = {
    "locomotives": [{"series": "ВЛ80К"}],
    "wagons": [{"count": 50, "gross_t": 88}],
    "track": "welded",
    "grade_permille": -2,
    "locomotive_share": "mass",
}


def test_the_resistance_of_a_mixed_train():
    mix = [(0.2, 4, 22), (0.5, 8, 170.2), (0.3, 4, 87.3)]
    wagons = [{"mass_share": share, "axles": axles, "gross_t": gross} for share, axles, gross in mix]
    found = calc(
        "resistance",
        wagons=wagons,
        track="welded",
        speeds_kmh=[0, 50, 100],
        grade_permille=10,
        curve_radius_m=1000,
    )
    assert found["basic_n_per_t"] == approx([9.21, 16.67, 29.05], rel=0.005)
    assert found["total_n_per_t"][2] == approx(134.02, rel=0.002)


def test_the_mass_behind_a_2te116_is_set_by_the_grade():
    found = calc(
        "mass",
        locomotives=[{"series": "2ТЭ116", "mass_t": 271, "length_m": 36}],
        wagons=[{"mass_share": 1, "gross_t": 88, "length_m": 13.92}],
        grade_permille=8,
        curve_radius_m=1000,
        siding_m=850,
    )
    assert found["rated_mass_t"] == approx(4898, rel=0.001)
    assert found["starting_mass_t"] == approx(82_623, rel=0.02)
    assert (found["wagons"], found["mass_t"], found["length_m"], found["limited_by"]) == (
        55,
        4840,
        811.6,
        "grade",
    )


@pytest.mark.parametrize(("series", "rated_t"), [("2М62", 9741), ("ВЛ10У", 11_405)])
def test_on_an_easy_grade_the_siding_sets_the_mass(series, rated_t):
    wagons = [COVERED | {"mass_share": 1}]
    found = calc("mass", locomotives=[{"series": series}], wagons=wagons, grade_permille=3, siding_m=1050)
    assert found["rated_mass_t"] == approx(rated_t, rel=0.001)
    assert (found["wagons"], found["mass_t"], found["limited_by"]) == (68, 5848, "siding")


def test_a_2m62_over_fifteen_kilometres_on_the_books_fitted_curve():
    curve = [[0, 698.6], [3, 656.9], [6, 622.7], [9, 594.1], [11.5, 641.2], [50, 161.1], [100, 83.9]]
    found = calc("run", FIFTEEN_KM, locomotives=[{"series": "2М62", "tractive_effort": curve}])
    assert [mark["time_s"] for mark in found["marks"]] == [approx(493, rel=0.03), approx(925, rel=0.02)]
    assert [mark["speed_kmh"] for mark in found["marks"]] == [approx(52, rel=0.02), approx(35.4, rel=0.03)]
    assert found["fuel_kg"] == approx(227.3, rel=0.04)


def test_a_vl10u_over_fifteen_kilometres():
    found = calc("run", FIFTEEN_KM, locomotives=[{"series": "ВЛ10У"}])
    assert [mark["time_s"] for mark in found["marks"]] == [approx(384, rel=0.025), approx(635, rel=0.02)]
    assert [mark["speed_kmh"] for mark in found["marks"]] == [approx(75.6, rel=0.02), approx(69.9, rel=0.015)]
    assert found["energy_kwh"] == approx(1145.5, rel=0.04)


@pytest.mark.parametrize(
    ("motor_cars", "mass_t", "grade", "seconds", "speed_kmh", "kwh"),
    [
        (5, 557, 0, 343, 120, 205.1),
        (5, 557, 6, 350, 117.8, 314.1),
        (5, 557, 10, 373, 108, 346.9),
        (4, 555, 4, 362, 116, 266.7),
        (4, 555, 10, 403, 99.7, 326.3),
        (4, 535.5, 0, 350, 120, 198.6),
        (4, 535.5, 5, 365, 114.4, 268.2),
    ],
)
def test_an_er9_over_ten_kilometres(motor_cars, mass_t, grade, seconds, speed_kmh, kwh):
    unit = {"series": "ЭР9", "cars": 10, "motor_cars": motor_cars, "mass_t": mass_t}
    found = calc(
        "run", multiple_unit=unit, profile=line((10_000, grade)), speed_limit_kmh=120, stop_at_end=False
    )
    assert found["time_s"] == approx(seconds, rel=0.04)
    assert found["end_speed_kmh"] == approx(speed_kmh, rel=0.025)
    assert found["energy_kwh"] == approx(kwh, rel=0.05)


def test_the_three_braking_problems():
    stop = calc("braking", BRAKED, speed_kmh=90)
    assert (stop["distance_m"], stop["preparation_m"]) == approx((1205.3, 192.65), rel=0.005)
    speed = calc("braking", BRAKED, solve="speed", distance_m=1000, mode="full_service")
    assert speed["speed_kmh"] == approx(75, rel=0.01)
    ratio = calc("braking", BRAKED, solve="pressing", speed_kmh=90, distance_m=1205.3)
    assert ratio["braking_ratio"] == approx(0.3054, rel=0.01)


def test_resistance_helps_a_stop_though_the_handbook_subtracts_it():
    wagons = [{"count": 50, "gross_t": 84}]
    found = calc("braking", wagons=wagons, braking_ratio=0.33, speed_kmh=70, grade_permille=-6)
    assert (found["distance_m"], found["preparation_m"]) == approx((750, 171), rel=0.01)


@pytest.mark.parametrize(
    ("blocks", "state", "axle_load", "ratio", "within", "highest", "as_cast_iron"),
    [
        ("cast_iron", "empty", 5, 0.6, True, 0.82, 0.6),
        ("cast_iron", "loaded", 23.5, 0.7, False, 0.69, 0.7),
        ("composite", "empty", 5, 0.21, True, 0.374, 0.53),
        ("composite", "loaded", 23.5, 0.13, True, 0.313, 0.33),
    ],
)
def test_the_osjd_leaflets_table(blocks, state, axle_load, ratio, within, highest, as_cast_iron):
    found = calc("wagon-brake", blocks=blocks, state=state, axle_load_tf=axle_load, braking_ratio=ratio)
    assert found["within_norm"] is within
    assert found["adhesion_max_ratio"] == approx(highest, rel=0.01)
    assert found["cast_iron_equivalent"] == approx(as_cast_iron, rel=0.03)
