import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from depot.traction.formation import form
from depot.traction.haulage import (
    HaulageRequest,
    heaviest_train,
    sure_mass_t,
    tonne_kilometre_diagram,
)
from depot.traction.profile import Element, Station, reversed_profile, steepest_descent
from depot.traction.run import run_train
from depot.traction.straightening import straighten
from tests.traction.trains import FREIGHT, PASSENGER, calc, codes, journey, line

HUMP = line((8000, 0), (2500, 13), (3000, 0), (12_000, 5), (2000, 0))


def elements(*given):
    return [Element(**each) for each in line(*given)]


def weighing(mass_t, profile=HUMP):
    return journey(FREIGHT | {"wagons": [{"mass_share": 1, "gross_t": 80}]}, profile, wagons_mass_t=mass_t)


def test_locomotives_add_at_the_highest_rated_speed_within_the_couplers_strength():
    def behind(*series):
        return calc("mass", FREIGHT, locomotives=[{"series": name} for name in series], grade_permille=9)

    one, two, three, mixed = (
        behind("ВЛ10"),
        behind(*["ВЛ10"] * 2),
        behind(*["ВЛ10"] * 3),
        behind("ВЛ10", "2М62"),
    )
    assert two["rated_mass_t"] == approx(2 * one["rated_mass_t"])
    wagons = 9 + 0.7 + (3 + 4.67 + 0.0025 * 46.7**2) / 20
    assert three["rated_mass_t"] == approx(1_275_000 / 9.81 / wagons)
    assert two["starting_mass_t"] == approx(932_000 / 9.81 / (28 / 27))
    assert mixed["rated_speed_kmh"] == 46.7
    assert one["rated_mass_t"] < mixed["rated_mass_t"] < 1.45 * one["rated_mass_t"]
    assert codes(two) == ["coupler_force"]


def test_a_start_on_a_steep_grade_sets_the_mass_and_no_wagon_at_all_is_a_finding():
    assert calc("mass", FREIGHT, grade_permille=5, start_grade_permille=12)["limited_by"] == "start"
    assert codes(calc("mass", FREIGHT, grade_permille=5, siding_m=50)) == ["no_wagons"]


def test_momentum_carries_more_over_a_short_grade_and_leaves_it_at_the_rated_speed():
    found = heaviest_train(journey(FREIGHT, HUMP, HaulageRequest))
    assert (found.limited_by, found.at_m) == ("grade", 8000)
    assert found.mass_t > 1.3 * found.steady_mass_t
    assert sure_mass_t(weighing(1000)) == found.steady_mass_t
    assert run_train(weighing(found.mass_t)).motion.at(10_500).speed_kmh == approx(45.8, abs=0.05)
    assert [check.passes for check in found.momentum] == [True]
    assert run_train(weighing(found.mass_t + 5)).motion.at(10_500).speed_kmh < 45.8


@pytest.mark.parametrize(
    ("train", "limit_kmh", "grade"),
    [
        (PASSENGER | {"locomotives": [{"series": "ЧС2"}]}, 120, 8),
        (FREIGHT | {"locomotives": [{"series": "ВЛ80С"}] * 4}, 80, 10),
    ],
    ids=["a curve far above the rated point", "more force than the coupler bears"],
)
def test_no_run_up_helps_on_an_endless_grade(train, limit_kmh, grade):
    profile = line((10_000, 0), (500_000, grade))
    found = heaviest_train(journey(train, profile, HaulageRequest, speed_limit_kmh=limit_kmh))
    steady_t = calc("mass", train, grade_permille=grade)["rated_mass_t"]
    assert found.mass_t == approx(steady_t, rel=0.02)


def test_the_heaviest_train_is_blocked_where_it_would_overheat_or_run_away():
    assert "overheat" in codes(calc("heaviest-train", FREIGHT, profile=line((60_000, 3))))
    assert "runaway" in codes(calc("heaviest-train", FREIGHT, profile=line((3000, 5), (9000, -70))))
    assert codes(calc("heaviest-train", FREIGHT, profile=line((3000, 8)))) == []


def test_a_users_weaker_curve_lowers_the_catalogues_rated_and_starting_forces():
    weak = FREIGHT | {
        "locomotives": [{"series": "ВЛ80С", "tractive_effort": [[0, 400], [44.2, 300], [99, 99]]}]
    }
    same = FREIGHT | {"locomotives": [{"series": "ВЛ80С", "rated_force_kn": 300, "starting_force_kn": 400}]}
    found, expected = (calc("mass", each, grade_permille=8) for each in (weak, same))
    assert [found[key] for key in ("rated_mass_t", "starting_mass_t")] == approx(
        [expected[key] for key in ("rated_mass_t", "starting_mass_t")]
    )
    hauled = weak | {"wagons": [{"count": found["wagons"], "gross_t": 80}]}
    assert run_train(journey(hauled, line((3000, 0), (20_000, 8)))).result.outcome == "arrived"


def test_a_force_beyond_adhesion_or_with_adhesion_unknown_is_warned_of():
    own = {
        "mass_t": 100,
        "length_m": 20,
        "rated_force_kn": 900,
        "rated_speed_kmh": 50,
        "starting_force_kn": 250,
    }

    def warned(**others):
        return calc("mass", FREIGHT, locomotives=[own | others], grade_permille=8)

    assert codes(warned()) == ["adhesion_unknown"]
    (finding,) = warned(power="dc")["findings"]
    assert (finding["code"], finding["limit"]) == ("beyond_adhesion", 243.1)
    assert codes(warned(power="dc", rated_force_kn=240)) == []


def test_winter_tells_on_a_series_with_no_law_of_adhesion_of_its_own():
    def at_80(loss):
        train = PASSENGER | {"locomotives": [{"series": "ЧС2"}], "adhesion_loss_percent": loss}
        return form(journey(train, line((100, 0)))).effort_kn(80)

    assert at_80(0) == approx(264.9)
    assert at_80(15) == approx(0.85 * 9.81 * 123 * (0.28 + 3 / 1650 - 0.056))


def test_the_diagram_gives_each_stretch_its_own_mass():
    asked = journey(FREIGHT, HUMP, HaulageRequest, stations=[{"name": "Б", "at_m": 12_000}])
    first, second = (each.heaviest for each in tonne_kilometre_diagram(asked).stretches)
    assert first.mass_t == approx(heaviest_train(asked).mass_t, abs=2)
    assert second.mass_t == approx(calc("mass", FREIGHT, grade_permille=5)["rated_mass_t"], abs=2)


def test_straightening_merges_like_neighbours_and_spreads_their_curves():
    profile = elements((1000, 2), (500, 5), (3000, 9), (800, -1), (800, -2))
    profile[1] = profile[1].model_copy(update={"radius_m": 700, "curve_length_m": 300})
    merged = straighten(profile)
    assert [(each.first, each.last, each.grade_permille) for each in merged] == [
        (0, 1, 3),
        (2, 2, 9),
        (3, 4, -1.5),
    ]
    assert merged[0].curve_permille == approx(700 * (300 / 700) / 1500)
    assert len(straighten(profile, [Station(at_m=5000)])) == 4


@given(st.lists(st.tuples(st.integers(50, 3000), st.integers(-12, 12)), min_size=1, max_size=15))
def test_straightening_keeps_every_height_and_its_own_rule(given_line):
    profile = elements(*given_line)
    merged = straighten(profile)
    assert [index for each in merged for index in range(each.first, each.last + 1)] == list(
        range(len(profile))
    )
    for each in merged:
        group = given_line[each.first : each.last + 1]
        assert each.length_m * each.grade_permille == approx(sum(length * grade for length, grade in group))
        assert all(length * abs(grade - each.grade_permille) <= 2000.001 for length, grade in group)
        assert min(grade for _, grade in group) * max(grade for _, grade in group) >= 0


def test_a_short_dip_counts_only_by_its_share_of_the_distance():
    profile = elements((2000, 3), (300, -20), (2000, -2))
    assert steepest_descent(profile, 1000) == approx(0.3 * 20 + 0.7 * 2)
    assert steepest_descent(reversed_profile(profile), 1000) == approx(3)
