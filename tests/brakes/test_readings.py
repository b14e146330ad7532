from decimal import Decimal

import pytest

from tests.brakes.trains import ELECTRIC, by_groups, codes

AT_THE_LIMITS = {
    "reservoir_l": 1800,
    "charging_kgf_cm2": 5.2,
    "tail_kgf_cm2": 4.9,
    "tightness_ii_s": 46,
    "tightness_iv_s": 41.4,
    "stroke_mm": 80,
    "tail_blocks": "composite",
    "release_s": 50,
}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, set()),
        ({"tightness_ii_s": 45.9}, {"tightness_low"}),
        ({"tightness_iv_s": 41.3}, {"tightness_iv_low"}),
        ({"tail_kgf_cm2": 4.89}, {"tail_pressure_low"}),
        ({"tail_kgf_cm2": 0}, {"tail_pressure_low"}),
        ({"stroke_mm": 81}, {"stroke_out_of_range"}),
        ({"stroke_mm": 0}, {"stroke_out_of_range"}),
        ({"stroke_mm": 100, "tail_blocks": "cast_iron"}, set()),
        ({"release_s": 51}, {"release_slow"}),
        ({"reservoir_l": 999}, {"outside_table"}),
        ({"reservoir_l": None}, {"reading_incomplete"}),
        ({"charging_kgf_cm2": None}, {"reading_incomplete"}),
        ({"tail_blocks": None}, {"reading_incomplete"}),
    ],
)
def test_a_reading_past_its_limit_or_beyond_judging_blocks(change, expected):
    found = by_groups(readings=AT_THE_LIMITS | change, release_limit_s=50)
    assert (codes(found), found.verdict) == (expected, "unfit" if expected else "fit")


@pytest.mark.parametrize(
    ("edition", "litres", "axles", "charging", "least"),
    [
        ("rules", 1999, 250, 5.2, "46"),
        ("rules", 1800, 251, 5.2, "38"),
        ("rules", 1500, 530, 5.2, "15"),
        ("rules", 1800, 250, 5.3, "41.4"),
        ("rules", 1800, 250, 5.6, "41.4"),
        ("handbook", 1800, 250, 5.6, "36.8"),
    ],
)
def test_tightness_follows_the_reservoirs_the_axles_and_the_pressure(edition, litres, axles, charging, least):
    found = by_groups(
        4000, [(axles, 7)], edition=edition, readings={"reservoir_l": litres, "charging_kgf_cm2": charging}
    )
    assert found.tightness_min_s == Decimal(least)


@pytest.mark.parametrize(
    ("edition", "axles", "charging", "least"),
    [
        ("rules", 300, 5.2, "4.9"),
        ("rules", 301, 5.2, "4.7"),
        ("rules", 401, 5.2, "4.5"),
        ("handbook", 300, 4.8, "4.5"),
        ("handbook", 301, 5.5, "4.8"),
        ("handbook", 300, 5.25, None),
    ],
)
def test_the_least_tail_pressure(edition, axles, charging, least):
    found = by_groups(4000, [(axles, 7)], edition=edition, readings={"charging_kgf_cm2": charging})
    assert found.limits.tail_min_kgf_cm2 == (least and Decimal(least))


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ({"leak_kgf_cm2": 0.2, "tail_voltage_v": 31, "stroke_mm": 120}, set()),
        ({"leak_kgf_cm2": 0.21}, {"tightness_low"}),
        ({"tail_voltage_v": 30}, {"tail_voltage_low"}),
        ({"stroke_mm": 79}, {"stroke_out_of_range"}),
    ],
)
def test_a_passenger_train_has_its_own_limits(readings, expected):
    assert (
        codes(by_groups(800, [(64, 10)], train="passenger_120", locomotive=ELECTRIC, readings=readings))
        == expected
    )
