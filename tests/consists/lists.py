"""Wagon numbers and telegrams for tests."""

from hypothesis import strategies as st

from depot.consists.numbers import wagon_check_digit


def number(first_seven):
    return f"{first_seven:07}" + wagon_check_digit(f"{first_seven:07}")


numbers = st.integers(10_000, 9_999_999).map(number)
OPEN, COVERED, COACH = number(6000001), number(2000002), number(170003)


def wagon_line(position, wagon, cargo=68, tail="000'OXP"):
    return f" {position:02} {wagon} 0201 {cargo:03} 99920  16113 9999 0 0 5 2 00/00 00000  {tail}"


def telegram(*lines, message="02", weight=183, direction=1, station="9991", closing=":)"):
    header = f"(:{message} {station} 2104 9991 017 9992 {direction} 14 03 06 40 002 {weight:05} 0 0000 0 0"
    return "\n".join([header, *lines]) + closing


def found(consist):
    return {finding.code: finding.wagons for finding in consist.findings}
