"""Writes XLSX and CSV. Users' text never becomes a formula in either."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain, islice
from tempfile import TemporaryFile
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV_TYPE = "text/csv; charset=utf-8"
ROWS_ON_A_SHEET = 500_000
"""Well under Excel's limit of 1,048,576."""

Value = str | int | float | Decimal | date | datetime | None
"""A time is written as its clock reads: convert it to the depot's zone first."""

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_ROWS_MEASURED = 200
_LONGEST_TITLE, _LONGEST_CELL = 31, 32_000
_CHUNK = 64 * 1024


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Value]] = ()
    widths: Sequence[int] = ()
    """In characters. Columns without one are fitted to the first rows."""
    text_columns: Sequence[int] = ()
    """Counted from 0. What is later typed in them stays text, and keeps its leading zeros."""


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    return b"".join(stream_xlsx(sheets))


def stream_xlsx(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    """Builds the workbook on disk, row by row, so memory stays flat. Nothing is sent until it is whole."""
    book = Workbook(write_only=True)
    for sheet in sheets:
        _add_sheets(book, sheet)
    with TemporaryFile() as file:
        book.save(file)
        file.seek(0)
        while chunk := file.read(_CHUNK):
            yield chunk


def stream_csv(headings: Sequence[str], rows: Iterable[Sequence[Value]]) -> Iterator[bytes]:
    """As Russian Excel expects it: a byte-order mark, semicolons, decimal commas."""
    buffer = io.StringIO()
    buffer.write("\ufeff")
    writer = csv.writer(buffer, delimiter=";")
    for row in chain([headings], rows):
        writer.writerow(map(_csv_cell, row))
        if buffer.tell() >= _CHUNK:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def _add_sheets(book: Workbook, sheet: Sheet) -> None:
    """Rows that one sheet cannot hold go on to the next, and the sheets are then numbered."""
    title = re.sub(r"[\\/*?:\[\]]", " ", _writable(sheet.title))[:_LONGEST_TITLE].strip("' ")
    rows = iter(sheet.rows)
    pages = [_add_page(book, title, sheet, islice(rows, ROWS_ON_A_SHEET))]
    for row in rows:
        pages.append(_add_page(book, title, sheet, chain([row], islice(rows, ROWS_ON_A_SHEET - 1))))
    if len(pages) > 1:
        for number, page in enumerate(pages, 1):
            page.title = f"{title[: _LONGEST_TITLE - 3]} {number}"


def _add_page(book: Workbook, title: str, sheet: Sheet, rows: Iterator[Sequence[Value]]) -> Any:
    page = book.create_sheet(title or None)
    first = list(islice(rows, _ROWS_MEASURED))
    for index in range(len(sheet.headings)):
        longest = max(len(_csv_cell(row[index])) for row in [[*sheet.headings], *first] if index < len(row))
        column = page.column_dimensions[get_column_letter(index + 1)]
        fitted = min(max(longest, 6) + 3, 60)
        column.width = sheet.widths[index] if index < len(sheet.widths) else fitted
        if index in sheet.text_columns:
            column.number_format = "@"
    page.freeze_panes = "A2"
    header = [_text_cell(page, heading) for heading in sheet.headings]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    page.append(header)
    for row in chain(first, rows):
        page.append([value if value is None else _xlsx_cell(page, value) for value in row])
    return page


def _text_cell(page: Any, typed: str) -> Any:
    cell = WriteOnlyCell(page, _cell_text(typed))
    cell.data_type = "s"
    if _FORMULA.match(typed):
        cell.quotePrefix = True  # Stays text even after someone edits the cell.
    return cell


def _cell_text(typed: str) -> str:
    return _writable(typed if len(typed) <= _LONGEST_CELL else typed[:_LONGEST_CELL] + "…")


def _xlsx_cell(page: Any, value: Value) -> Any:
    if isinstance(value, str):
        # What begins with a letter or a digit is neither a formula nor an error, and is written faster bare.
        return _cell_text(value) if value[:1].isalnum() else _text_cell(page, value)
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        cell = WriteOnlyCell(page, moment.replace(tzinfo=None))
        cell.number_format = "DD.MM.YYYY HH:MM" if isinstance(value, datetime) else "DD.MM.YYYY"
        return cell
    return value


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        typed = _writable(value)
        return f"'{typed}" if _FORMULA.match(typed) else typed
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y %H:%M:%S" if isinstance(value, datetime) else "%d.%m.%Y")
    if isinstance(value, Decimal | float):
        return f"{Decimal(str(value)):f}".replace(".", ",")
    return "" if value is None else str(value)


def _writable(typed: str) -> str:
    return _UNWRITABLE.sub("\ufffd", typed)
