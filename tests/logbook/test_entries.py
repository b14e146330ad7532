from datetime import timedelta

import pytest

from depot import clock
from depot.errors import Forbidden, InvalidInput
from depot.logbook.demo import report, stamp, status
from depot.logbook.entering import ANNUL, CARRY, CORRECT_DEFECT
from depot.logbook.standards import shipped_standards
from depot.search_keys import search_key


def standings(stage, locomotive):
    found = status(stage, locomotive)
    return {due.key: due.standing for due in found.services + found.checks}


@pytest.mark.parametrize(
    ("series", "km"),
    [("2ТЭ10М", 10_000), ("M62", 10_000), ("3М62У", 10_000), ("2ТЭ116", None), ("ВЛ80С", None)],
)
def test_intervals_ship_only_for_the_series_that_have_a_source(series, km):
    interval = shipped_standards(search_key(series)).intervals.get("to3")
    assert (interval and interval.km) == km


def test_what_is_not_set_or_not_known_is_never_in_order(stage):
    assert set(standings(stage, "vl80").values()) == {"not_set", "not_known"}
    assert set(standings(stage, "m62").values()) == {"not_known"}
    with pytest.raises(InvalidInput) as error:
        stamp(stage, "vl80")
    assert error.value.field == "due"


def test_a_stamp_cannot_outlast_the_series_interval(stage):
    with pytest.raises(InvalidInput, match="past the series' interval"):
        stamp(stage, "m62", days=4)


def test_a_service_brought_forward_starts_its_own_and_the_lighter_intervals(stage):
    carried = {
        "locomotive_id": stage.locomotives["m62"].id,
        "service": "tr1",
        "done": clock.now() - timedelta(days=40),
    }
    record = stage.sign("master", CARRY, km_since=10_400, **carried)
    left = {due.key: due.km_left for due in status(stage, "m62").services}
    assert (left["to3"], left["tr1"], left["tr2"], standings(stage, "m62")["to3"]) == (
        -400,
        39_600,
        None,
        "overdue",
    )
    stage.sign("master", ANNUL, document_id=record.id, reason="Не тот локомотив")
    assert standings(stage, "m62")["to3"] == "not_known"


def test_only_a_foreman_lifts_a_defects_bar(stage):
    defect = report(stage, "vl80", "driver", "Ползун 2 мм", barring=True)
    milder = {
        "document_id": defect.id,
        "unit": "Прочее",
        "words": "Ползун 0,2 мм",
        "barring": False,
        "reason": "Замер",
    }
    with pytest.raises(InvalidInput):
        stage.sign("driver", CORRECT_DEFECT, **milder)
    with pytest.raises(Forbidden):
        stage.sign("duty", ANNUL, document_id=defect.id, reason="Нужен локомотив")
    stage.sign("foreman", CORRECT_DEFECT, **milder)
    assert (status(stage, "vl80").bars, len(status(stage, "vl80").defects)) == ({}, 1)


def test_a_defect_names_only_photographs_that_are_stored(stage):
    with pytest.raises(InvalidInput) as error:
        report(stage, "vl80", "driver", "Трещина", photographs=["0" * 64])
    assert error.value.field == "photographs"
