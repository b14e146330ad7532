from decimal import Decimal

import pytest

from depot.consists import Remembered, Wagon, propose


def proposed(number="60000015", remembered=None, **given):
    return propose([Wagon(position=1, number=number, **given)], {number: remembered or Remembered()})[0]


@pytest.mark.parametrize(
    ("start", "kind", "axles", "tare_t"),
    [
        ("24", "covered", 4, 23),
        ("42", "flat", 4, 21),
        ("61", "open", 4, Decimal("23.5")),
        ("69", "open", 8, 45),
        ("73", "tank", 4, 25),
        ("79", "tank", 8, 51),
        ("55", "unknown", 4, 24),
        ("01", "coach", 4, None),
    ],
)
def test_the_number_suggests_kind_axles_and_tare(start, kind, axles, tare_t):
    wagon = proposed(start + "000000", cargo_t=0)
    assert (wagon.kind, wagon.axles, wagon.tare_t) == (kind, axles, tare_t)
    assert ("tare_t" in wagon.guessed) == (tare_t is not None)


def test_the_file_comes_before_memory_and_memory_before_a_guess():
    wagon = proposed(
        remembered=Remembered(tare_t=22, blocks="composite"), tare_t=24, cargo_t=60, brake_on=False
    )
    assert (wagon.tare_t, wagon.blocks, wagon.brake_on, wagon.mode) == (24, "composite", False, None)
    assert (wagon.blocks, wagon.guessed) == ("composite", ("type", "axles"))


@pytest.mark.parametrize(
    ("cargo_t", "mode", "blocks"),
    [(68, None, "cast_iron"), (24, None, "composite"), (12, None, "composite"), (20, "medium", "cast_iron")],
)
def test_the_blocks_guessed_are_those_that_press_less(cargo_t, mode, blocks):
    assert proposed(cargo_t=cargo_t, mode=mode).blocks == blocks


def test_a_gross_alone_is_kept_whole():
    wagon = proposed(gross_t=90)
    assert wagon.tare_t + wagon.cargo_t == 90
    assert {"tare_t", "cargo_t"} <= set(wagon.guessed)


def test_neither_a_cargo_nor_an_unusual_wagons_tare_is_guessed():
    wagon = proposed(axles=6)
    assert (wagon.cargo_t, wagon.tare_t) == (None, None)
