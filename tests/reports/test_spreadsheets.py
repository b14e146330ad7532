import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import count

import openpyxl
import pytest

from reports.spreadsheets import Sheet, stream_csv, write_xlsx

ROW = [
    "01700038",
    Decimal("23.5"),
    -1.25,
    4,
    None,
    date(2026, 3, 14),
    datetime(2026, 3, 14, 6, 40, tzinfo=UTC),
]


def opened(*sheets):
    return openpyxl.load_workbook(io.BytesIO(write_xlsx(sheets)))


def test_a_workbook_has_typed_cells_under_a_bold_frozen_header():
    book = opened(Sheet("Вагоны", list("ABCDEFG"), iter([ROW]), widths=[30]), Sheet("a/b" * 20, ["Пусто"]))
    sheet = book["Вагоны"]
    assert [cell.value for cell in sheet[2]][:5] == ROW[:5]
    assert (sheet["F2"].value.date(), sheet["G2"].value.hour) == (ROW[5], 6)
    assert (sheet["A1"].font.bold, sheet.freeze_panes, sheet.column_dimensions["A"].width) == (True, "A2", 30)
    assert book.sheetnames[1] == ("a b" * 20)[:31]


def test_csv_is_as_russian_excel_expects():
    written = b"".join(stream_csv(["Вагон;"], [ROW])).decode()
    assert written == '\ufeff"Вагон;"\r\n01700038;23,5;-1,25;4;;14.03.2026;14.03.2026 06:40:00\r\n'


def test_csv_starts_before_the_rows_end():
    assert next(stream_csv(["n"], ([number] for number in count()))).startswith("\ufeffn\r\n0\r\n".encode())


@pytest.mark.parametrize("typed", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1"])
def test_users_text_never_becomes_a_formula(typed):
    sheet = opened(Sheet("a", [typed], [[typed]])).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(typed, "s")] * 2
    written = b"".join(stream_csv([typed], [[typed]])).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(written), delimiter=";")) == [[f"'{typed}"]] * 2


def test_control_characters_do_not_stop_an_export():
    assert opened(Sheet("a", ["a\x00\ud800"])).active["A1"].value == "a\ufffd\ufffd"
