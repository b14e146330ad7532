"""What the studies of traction show errs on the safe side."""

from depot.traction.braking_problem import BrakingRequest, solve_braking
from depot.traction.haulage import HaulageRequest
from depot.validation import parse
from reports.traction.brakes import braking_study
from reports.traction.masses import haulage_study
from reports.traction.runs import run_study
from tests.traction.trains import FREIGHT, journey, line


def test_a_needed_ratio_and_a_distance_are_rounded_up():
    for distance_m in range(900, 1000, 13):
        asked = parse(
            BrakingRequest, FREIGHT | {"solve": "pressing", "speed_kmh": 80, "distance_m": distance_m}
        )
        distance, _speed, ratio, *_ = (fact.value for fact in braking_study(asked).figures)
        assert 0 <= ratio - solve_braking(asked).braking_ratio < 0.001
        assert (distance, ratio) == (distance_m, round(ratio, 3))


def test_a_stop_from_which_the_train_would_not_start_is_told_though_it_was_not_chosen():
    asked = journey(FREIGHT, line((8000, 0), (600, 20), (3000, 0)), stations=[{"at_m": 8300}])
    (blocking,) = [each for each in run_study(asked, "").findings if each.severity == "blocks"]
    assert blocking.message.en.startswith(
        "With other stops than those chosen. The train cannot start at 8300"
    )


def test_a_stretch_with_no_limit_is_drawn_above_the_others():
    asked = journey(FREIGHT, line((5000, -6), (5000, 8)), HaulageRequest, stations=[{"at_m": 5000}])
    (chart,) = haulage_study(asked, "").charts
    points = chart.panels[0].lines[1].points
    assert points[0][1] > points[-1][1] > 0
