import pytest
from hypothesis import given
from hypothesis import strategies as st

from depot.consists.numbers import is_station_code, is_wagon_number, station_check_digit
from tests.consists.lists import numbers


def test_a_wagon_number_ends_in_its_luhn_digit():
    assert [digit for digit in range(10) if is_wagon_number(f"2926559{digit}")] == [2]
    assert not is_wagon_number("2926559")


@given(numbers, st.integers(0, 7), st.integers(1, 9))
def test_any_one_wrong_digit_is_caught(number, place, shift):
    assert not is_wagon_number(f"{number[:place]}{(int(number[place]) + shift) % 10}{number[place + 1 :]}")


@pytest.mark.parametrize("code", ["010002", "010205", "044300"])
def test_a_station_code_takes_second_weights_on_ten_and_then_zero(code):
    assert station_check_digit(code[:5]) == code[5]
    assert is_station_code(code)
    assert not is_station_code(code[:5] + "9")
