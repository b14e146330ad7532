import pytest

from depot.brakes.editions import shipped_editions
from depot.brakes.pressing import locomotive_pressing, reservoir_of
from depot.brakes.request import LocomotiveBrakes
from depot.errors import InvalidInput
from tests.brakes.trains import assessed, by_groups, by_wagons, codes, wagon

RULES = shipped_editions()["rules"]


@pytest.mark.parametrize(
    ("figures", "per_axle"),
    [
        ({"blocks": "cast_iron", "cargo_t": 11.9}, 3.5),
        ({"blocks": "cast_iron", "cargo_t": 12}, 5),
        ({"blocks": "cast_iron", "cargo_t": 24}, 5),
        ({"blocks": "cast_iron", "cargo_t": 24.1}, 7),
        ({"cargo_t": 24}, 3.5),
        ({"cargo_t": 24.1}, 7),
        ({"type": "cement_hopper", "mode": "loaded"}, 8.5),
        ({"type": "refrigerator", "blocks": "cast_iron", "cargo_t": 0}, 3.5),
        ({"type": "refrigerator", "blocks": "cast_iron", "cargo_t": 1}, 6),
        ({"type": "refrigerator", "blocks": "cast_iron", "cargo_t": 25}, 9),
        ({"type": "refrigerator_120"}, 14),
        ({"type": "coach", "tare_t": 47.9, "blocks": None}, 8),
        ({"type": "coach", "tare_t": 48}, 9),
        ({"type": "coach", "tare_t": 53}, 10),
        ({"type": "unheard_of", "pressing_tf": 6.5}, 6.5),
    ],
)
def test_pressing_follows_the_type_the_blocks_and_the_cargo(figures, per_axle):
    found = assessed(wagons=[wagon(**figures)])
    assert found.actual_tf == 4 * per_axle
    assert not codes(found) & {"wrong_mode", "outside_table"}


def test_a_mode_set_otherwise_counts_as_set_and_warns():
    found = assessed(wagons=[wagon(), wagon(mode="loaded"), wagon(mode="empty")] + [wagon()] * 20)
    assert (found.verdict, found.actual_tf) == ("fit", 21 * 28 + 34 + 14)
    assert [(finding.code, finding.wagons) for finding in found.findings] == [("wrong_mode", (2, 3))]


@pytest.mark.parametrize(
    "figures",
    [
        {"type": "unheard_of"},
        {"type": "coach", "tare_t": 41},
        {"type": "hopper_cnii_2_3"},
        {"type": "refrigerator", "mode": "loaded"},
    ],
)
def test_a_wagon_that_no_row_covers_blocks(figures):
    found = assessed(wagons=[wagon(**figures)] + [wagon(cargo_t=30)] * 40)
    assert found.verdict == "unfit"
    assert [finding.wagons for finding in found.findings if finding.code == "outside_table"] == [(1,)]


def test_a_freight_wagon_needs_its_blocks():
    with pytest.raises(InvalidInput) as error:
        assessed(wagons=[wagon(), wagon(blocks=None)])
    assert error.value.field == "wagons.1.blocks"


@pytest.mark.parametrize(
    ("off", "expected"),
    [
        ({10, 11}, {}),
        ({48}, {}),
        ({46, 47}, {}),
        ({10, 11, 12}, {"cut_out_group": (10, 11, 12)}),
        ({47, 48}, {"cut_out_before_tail": (47, 48)}),
        ({49}, {"tail_brakes_off": (49,)}),
        ({50}, {"tail_brakes_off": (50,)}),
    ],
)
def test_cut_out_brakes_may_stand_only_in_short_runs_away_from_the_tail(off, expected):
    found = by_wagons(80, {place + 30 for place in off}, exception="cut_out_en_route")
    assert {each.code: tuple(place - 30 for place in each.wagons) for each in found.findings} == expected
    assert found.verdict == ("unfit" if expected else "fit")


def test_any_cut_out_brake_needs_an_exception():
    assert codes(by_wagons(off={10})) == codes(by_groups(groups=[(236, 7), (4, 0)])) == {"brakes_off"}


def test_a_stencilled_zero_is_a_brake_cut_out():
    assert "tail_brakes_off" in codes(
        assessed(wagons=[wagon()] * 49 + [wagon(pressing_tf=0)], exception="order")
    )


@pytest.mark.parametrize(
    ("series", "number", "per_axle", "litres"),
    [
        ("BЛ80C", None, 14, 1800),
        ("вл-8", None, 10, 1500),
        ("ВЛ10", "018", 14, 1800),
        ("ВЛ10", "19", 14, 1500),
        ("ВЛ10", None, 14, 1800),
        ("2ТЭ10М", None, 12, 2000),
        ("М62", None, 10, 1200),
        ("ЧС4", None, 12, None),
    ],
)
def test_a_series_is_known_in_any_spelling(series, number, per_axle, litres):
    given = LocomotiveBrakes(series=series, number=number)
    assert (locomotive_pressing(given, RULES).per_axle_tf, reservoir_of(given, RULES)) == (per_axle, litres)
