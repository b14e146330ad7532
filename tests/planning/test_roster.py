from datetime import timedelta

import pytest

from depot.common import clock
from depot.demo.crew_book import admit
from depot.documents.crew_book.time import LONG_REST_AWAY, WORK_ALONE
from depot.documents.timesheet.absences import AbsenceDetails, save_absence
from depot.documents.timesheet.models import Absence
from depot.documents.timesheet.months import Month
from depot.documents.timesheet.norms import month_norms
from depot.documents.tu3.issuing import CANCEL
from depot.errors import InvalidInput
from depot.planning.calls import CallDetails, calls_from, repeats_of, save_calls
from depot.planning.grid import grid_row
from depot.planning.outlook import availability, next_calls
from depot.planning.roster import Roster
from depot.validation import parse
from tests.documents.timesheet.shifts import work
from tests.documents.tu3.trips import ZONE, at, issue, sign

NOW = at("12:00", 1)


@pytest.fixture
def database():
    return "sqlite"


def plan(stage, start, hours=6, driver="driver", **others):
    given = {
        "driver_id": stage.people[driver].id,
        "reported": start,
        "expected_end": start + timedelta(hours=hours),
    }
    calls = calls_from(stage.session, stage.depot, parse(CallDetails, given | others), NOW)
    save_calls(stage.session, calls)
    stage.session.commit()
    return calls[0]


def roster(stage, now=NOW):
    return Roster(stage.session, stage.depot, list(stage.people.values()), now)


def clashes(stage, call, now=NOW):
    """A call's own page reads only its crew, and must find what the whole depot's grid does."""
    crew = [each for each in stage.people.values() if each.id in call.crew_ids]
    found = roster(stage, now).clashes_of(call)
    assert Roster(stage.session, stage.depot, crew, now).clashes_of(call) == found
    return [each.code for each in found]


def absent(stage, kind, first, last):
    details = AbsenceDetails(person_id=stage.people["driver"].id, kind=kind, first_day=first, last_day=last)
    save_absence(stage.session, stage.people["clerk"], Absence(), details)


@pytest.mark.parametrize(
    ("start", "away", "expected"),
    [
        *((at("13:00"), False, ["two_shifts"]), (at("05:59", 11), False, ["crew_time"])),
        *((at("06:00", 11), False, []), (at("16:59"), True, ["crew_time"]), (at("17:00"), True, [])),
    ],
)
def test_a_call_clashes_with_the_one_before_until_its_rest_is_over(stage, start, away, expected):
    plan(stage, at("08:00"), rests_away=away)
    assert clashes(stage, plan(stage, start)) == expected


def test_long_work_alone_and_a_long_rest_away_clash(stage):
    alone = plan(stage, at("08:00"), 8, rests_away=True)
    together = plan(stage, at("00:01", 11), 8, assistant_id=stage.people["assistant"].id)
    assert [clashes(stage, call) for call in (alone, together)] == [[WORK_ALONE], [LONG_REST_AWAY]]


def test_a_call_that_ends_at_home_earns_the_rest_at_home_whatever_it_says(stage):
    first = plan(stage, at("08:00"), section_id=stage.sections["main"].id, and_back=True, rests_away=True)
    assert "rests_at_home" in clashes(stage, first)
    assert clashes(stage, plan(stage, at("18:00"))) == ["crew_time"]


def test_an_edited_call_keeps_its_place_and_its_repeats_are_found(stage):
    call = plan(stage, at("08:00", 2), every_days=10)
    plan(stage, at("09:00", 15))
    assert len(repeats_of(stage.session, stage.depot, call, NOW)) == 3
    details = CallDetails(driver_id=call.driver_id, reported=at("10:00", 2), expected_end=at("15:00", 2))
    save_calls(stage.session, calls_from(stage.session, stage.depot, details, NOW), call)
    found = [each.call for each in next_calls(stage.session, stage.people["driver"], NOW)]
    assert (len(found), found[0].id, found[0].reported) == (5, call.id, at("10:00", 2))


def test_an_assistant_in_the_drivers_place_clashes(stage):
    assert clashes(stage, plan(stage, at("08:00"), driver="assistant")) == ["not_qualified"]


def test_a_third_night_clashes(stage):
    nights = [plan(stage, at("23:00", day), 5) for day in (10, 11, 12)]
    assert [clashes(stage, call) for call in nights] == [[], [], ["crew_time"]]


def test_a_call_clashes_with_work_done_and_with_a_sheet_in_work(stage):
    call, other = plan(stage, at("20:00")), plan(stage, at("15:00"), driver="driver2")
    work(stage, at("06:00"))
    issue(stage, at("11:00"), "driver2", "vl80_2", expected_end=at("16:00"), override="Учебный маршрут.")
    assert [clashes(stage, each, at("12:00")) for each in (call, other)] == [["crew_time"], ["two_shifts"]]


def test_a_call_clashes_with_an_absence_a_missing_admission_and_another_crews_locomotive(stage):
    work_on = {"locomotive_id": stage.locomotives["vl80"].id, "section_id": stage.sections["main"].id}
    with clock.at(NOW):
        admit(stage, "driver2")
    absent(stage, "day_off", "2026-03-11", None)
    first = plan(stage, at("20:00"), **work_on)
    assert clashes(stage, first) == ["absent", "no_admission"]
    assert clashes(stage, plan(stage, at("01:30", 11), driver="driver2", **work_on)) == []
    assert clashes(
        stage, plan(stage, at("18:00"), driver="driver3", locomotive_id=work_on["locomotive_id"])
    ) == ["locomotive_taken"]


@pytest.mark.parametrize(
    ("start", "hours", "field"),
    [
        (NOW + timedelta(days=32), 6, "reported"),
        (at("02:00", 1), 6, "reported"),
        (at("08:00"), 0, "expected_end"),
    ],
)
def test_a_call_is_within_the_month_ahead(stage, start, hours, field):
    with pytest.raises(InvalidInput) as refused:
        plan(stage, start, hours)
    assert refused.value.field == field


def test_a_repeated_call_fills_the_month_and_is_saved_once(stage):
    for _ in range(2):
        plan(stage, at("08:00", 2), every_days=10, assistant_id=stage.people["assistant"].id)
    found = next_calls(stage.session, stage.people["assistant"], NOW)
    assert [f"{each.call.reported.astimezone(ZONE):%d.%m %H}" for each in found] == [
        *("02.03 08", "12.03 08", "22.03 08", "01.04 08")
    ]


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_call_holds_no_locomotive_and_gives_way_to_its_sheet(stage):
    plan(stage, at("08:00"), locomotive_id=stage.locomotives["vl80"].id)
    work(stage, at("08:00", 9), driver="driver2")
    sheet_id = issue(stage, at("08:20"), override="Учебный маршрут.")
    assert next_calls(stage.session, stage.people["driver"], at("08:30")) == []
    assert roster(stage, at("08:30")).clashes() == {}
    sign(stage, at("08:25"), "duty", CANCEL, document_id=sheet_id, reason="Не тот локомотив.")
    assert len(next_calls(stage.session, stage.people["driver"], at("08:30"))) == 1


def test_the_grid_shows_rest_and_the_days_off_between_calls(stage):
    plan(stage, at("08:00", 2), 12)
    plan(stage, at("08:00", 6))
    norms, days = month_norms(stage.session, stage.depot.id), Month(2026, 3).days[1:9]
    row = grid_row(roster(stage), stage.people["driver"], days, norms, ZONE, NOW)
    cells = {cell.day.day: cell for cell in row.cells}
    # Twelve hours of work earn 31:12 at home, so the day off is complete at 03:12 on the 5th.
    assert (cells[3].resting, cells[4].rest_ends) == (True, at("03:12", 4))
    assert [day for day, cell in cells.items() if cell.day_off] == [4, 5]
    assert (row.work_min, row.days_off_due) == (18 * 60, 1)


def test_a_person_may_be_called_after_the_rest_and_any_absence_that_follows_it(stage):
    work(stage, at("06:00"))
    driver = stage.people["driver"]
    assert availability(stage.session, driver, at("12:00")).free_from == at("02:00", 11)
    absent(stage, "day_off", "2026-03-11", None)
    absent(stage, "leave", "2026-03-12", "2026-03-14")
    absent(stage, "training", "2026-03-16", None)
    found = availability(stage.session, driver, at("12:00"))
    assert (found.free_from, found.absence.kind) == (at("00:00", 15), "leave")
    assert availability(stage.session, driver, at("12:00", 15)).free_from is None


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_call_clashes_with_another_crews_sheet_that_has_its_locomotive_in_any_place(stage):
    own, second = (stage.locomotives[name].id for name in ("vl80", "vl80_2"))
    calls = [
        plan(stage, at("09:00"), driver=driver, locomotive_id=each)
        for driver, each in (("driver2", own), ("driver3", second))
    ]
    others = [{"locomotive_id": second, "working": "hauled_dead"}]
    issue(stage, at("08:00"), others=others, override="Учебный маршрут.")
    assert [clashes(stage, each, at("08:30")) for each in calls] == [["locomotive_taken"]] * 2
