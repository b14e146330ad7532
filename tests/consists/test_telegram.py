from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depot.consists import read_consist, sample_telegram
from depot.errors import TooLarge, UnreadableFile
from tests.consists.lists import COVERED, OPEN, found, number, telegram, wagon_line

FIRST, SECOND = wagon_line(1, OPEN), wagon_line(2, COVERED)
CLEAN = telegram(FIRST, SECOND)
SAMPLE = read_consist(sample_telegram())


def test_the_header_and_the_wagons_are_read():
    consist = read_consist(CLEAN)
    assert (consist.train_number, consist.train_index, consist.weight_t) == ("2104", "9991-017-9992", 183)
    assert [(one.number, one.cargo_t, one.tare_t) for one in consist.wagons] == [
        (OPEN, 68, None),
        (COVERED, 68, None),
    ]
    assert consist.findings == ()


def test_the_sample_is_a_sound_loaded_train():
    assert (len(SAMPLE.wagons), SAMPLE.findings) == (60, ())
    assert all(70 <= wagon.tare_t + wagon.cargo_t <= 82 for wagon in SAMPLE.wagons)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("(:", "(: "),
        CLEAN.replace("(:02", "(:902"),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace("\n", " "),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("'OXP", ""),
        CLEAN.replace(":)", "\n:)\nконец"),
        CLEAN.replace("\n 0", "\n28,5  0"),
        CLEAN.replace("\n 0", "\n12 0"),
        CLEAN.replace("\n 0", "\nНАЗ 7 0"),
        f"СПРАВКА 42\n(:0497 9991 принято:)\n{CLEAN}",
        *(CLEAN.replace("OXP", "ОХРАНА").encode(page) for page in ("cp1251", "cp866", "koi8-r", "utf-16")),
    ],
    ids=range(15),
)
def test_every_form_reads_as_the_clean_one(content):
    assert read_consist(content) == read_consist(CLEAN)


@pytest.mark.parametrize("note", [" ", "'ОХР ", " 1234 ", " НЕ СП "])
def test_message_904_gives_tare_length_and_capacity_whatever_the_note(note):
    wagon = read_consist(
        telegram(wagon_line(1, OPEN, tail=f"000{note}0228 0099 0705"), message="904")
    ).wagons[0]
    assert (wagon.tare_t, wagon.length_m, wagon.capacity_t) == tuple(map(Decimal, ("22.8", "13.86", "70.5")))


@pytest.mark.parametrize(("weight", "agrees"), [(90, False), (91, True), (92, False)])
def test_exact_tares_allow_only_for_rounding_up(weight, agrees):
    consist = read_consist(
        telegram(wagon_line(1, OPEN, tail="000 0229 0099 0705"), message="904", weight=weight)
    )
    assert ("weight_mismatch" not in found(consist)) == agrees


@pytest.mark.parametrize(
    ("content", "findings"),
    [
        (telegram(FIRST, SECOND, weight=186), {}),
        (telegram(FIRST, SECOND, weight=206), {"weight_mismatch": ()}),
        (telegram(FIRST, SECOND, closing=""), {"truncated": (2,)}),
        (telegram(FIRST, SECOND, direction=2), {"direction_unknown": (1, 2)}),
        (telegram(FIRST, SECOND, station="010003"), {"bad_station_code": ()}),
        (telegram(FIRST, wagon_line(2, OPEN)), {"duplicate_wagon": (1, 2)}),
        (telegram(FIRST, wagon_line(2, "29265593")), {"bad_check_digit": (2,)}),
        (telegram(FIRST, wagon_line(4, COVERED)), {"position_gap": (2,)}),
        (telegram(SECOND, FIRST), {"position_order": (2,)}),
    ],
    ids=range(9),
)
def test_a_finding_points_at_its_wagons_and_keeps_the_list(content, findings):
    consist = read_consist(content)
    assert (found(consist), len(consist.wagons)) == (findings, 2)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (CLEAN.replace(" 017", ""), "Line 1: .*16 fields"),
        (CLEAN.replace(COVERED, COVERED[1:]), "Line 3: .*wagon number"),
        (CLEAN.replace(" 068", "", 1), "Line 2: “99920”.*cargo tonnes"),
        (CLEAN.replace("OXP\n ", "OXP"), "Line 2: two wagons"),
        (telegram(FIRST + ":)", SECOND), "Line 3: a wagon stands after"),
        (f"{CLEAN}\n{CLEAN}", "Line 4: a second telegram"),
        (telegram(), "Line 1: .*no wagons"),
        ("(:0497 9991:)", "Line 1: only messages"),
    ],
    ids=range(8),
)
def test_an_unreadable_telegram_names_the_line_and_cause(content, complaint):
    with pytest.raises(UnreadableFile, match=complaint):
        read_consist(content)


def test_three_hundred_wagons_are_the_most():
    lines = [wagon_line(position, number(6_000_000 + position)) for position in range(1, 302)]
    assert len(read_consist(telegram(*lines[:300])).wagons) == 300
    with pytest.raises(TooLarge, match="300"):
        read_consist(telegram(*lines))


@given(st.integers(200, len(sample_telegram()) - 2))
def test_a_telegram_cut_anywhere_says_so_and_misreads_nothing(length):
    cut = sample_telegram()[:length]
    consist = read_consist(cut)
    assert "truncated" in found(consist)
    assert len(consist.wagons) >= cut.count("\n") - 1
    for wagon, whole in zip(consist.wagons, SAMPLE.wagons, strict=False):
        assert (wagon.number, wagon.cargo_t) == (whole.number, whole.cargo_t)
        assert wagon.tare_t in (None, whole.tare_t)
