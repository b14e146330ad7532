"""One long table as XLSX, sent while it is written. openpyxl gives nothing until the last row is in."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from xml.sax.saxutils import escape, quoteattr

from openpyxl.utils import get_column_letter

from reports.spreadsheets import FORMULA, Sheet, Value, writable
from reports.zip_stream import Member, stream_zip

ROWS_ON_A_SHEET = 500_000
"""Well under Excel's limit of rows, and small enough for a ZIP file of the plain kind."""

_LONGEST_CELL = 32_000
_DAY_ZERO = datetime.combine(date(1899, 12, 30), time())
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'

_BOLD, _MOMENT, _DAY, _QUOTED = 1, 2, 3, 4
_STYLES = f"""<styleSheet xmlns="{_MAIN}">
<numFmts count="2"><numFmt numFmtId="164" formatCode="DD.MM.YYYY HH:MM"/>
<numFmt numFmtId="165" formatCode="DD.MM.YYYY"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/>
<xf xfId="0" numFmtId="164" applyNumberFormat="1"/><xf xfId="0" numFmtId="165" applyNumberFormat="1"/>
<xf xfId="0" quotePrefix="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""
_FROZEN_HEADINGS = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


def stream_xlsx(sheet: Sheet) -> Iterator[bytes]:
    """Give every column's width. Rows that one sheet cannot hold go on to the next."""
    return stream_zip(_parts(sheet))


def _parts(sheet: Sheet) -> Iterator[Member]:
    rows, count = iter(sheet.rows), 0
    while (first := list(islice(rows, 1))) or not count:
        count += 1
        yield f"xl/sheet{count}.xml", _page(sheet, chain(first, islice(rows, ROWS_ON_A_SHEET - 1)))
    pages = {f"sheet{number}": number for number in range(1, count + 1)}
    kinds = dict.fromkeys(pages, "worksheet") | {"styles": "styles"}
    listed = "".join(
        f"<sheet name={quoteattr(f'{sheet.title} {number}' if count > 1 else sheet.title)} "
        f'sheetId="{number}" r:id="{name}"/>'
        for name, number in pages.items()
    )
    types = "".join(
        f'<Override PartName="/xl/{name}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for name, kind in (kinds | {"workbook": "sheet.main"}).items()
    )
    for name, content in {
        "xl/styles.xml": _STYLES,
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relations(kinds, ""),
        "_rels/.rels": _relations({"workbook": "officeDocument"}, "xl/"),
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
    }.items():
        yield name, (_PROLOGUE + content).encode()


def _relations(kinds: dict[str, str], folder: str) -> str:
    listed = "".join(
        f'<Relationship Id="{name}" Type="{_RELATIONS}/{kind}" Target="{folder}{name}.xml"/>'
        for name, kind in kinds.items()
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _page(sheet: Sheet, rows: Iterable[Sequence[Value]]) -> Iterator[bytes]:
    letters = [get_column_letter(number + 1) for number in range(len(sheet.headings))]
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(sheet.widths, 1)
    )
    yield f'{_PROLOGUE}<worksheet xmlns="{_MAIN}">{_FROZEN_HEADINGS}<cols>{widths}</cols><sheetData>'.encode()
    for number, row in enumerate(chain([sheet.headings], rows), 1):
        cells = "".join(
            _cell(f"{letter}{number}", value, bold=number == 1)
            for letter, value in zip(letters, row, strict=True)
            if value is not None
        )
        yield f'<row r="{number}">{cells}</row>'.encode()
    yield b"</sheetData></worksheet>"


def _cell(place: str, value: Value, *, bold: bool) -> str:
    if isinstance(value, str):
        style = _BOLD if bold else _QUOTED if FORMULA.match(value) else 0
        shown = escape(writable(value if len(value) <= _LONGEST_CELL else value[:_LONGEST_CELL] + "…"))
        return f'<c r="{place}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{shown}</t></is></c>'
    if isinstance(value, date):
        timed = isinstance(value, datetime)
        moment = (
            value.replace(tzinfo=None) if isinstance(value, datetime) else datetime.combine(value, time())
        )
        days = (moment - _DAY_ZERO) / timedelta(days=1)
        return f'<c r="{place}" s="{_MOMENT if timed else _DAY}"><v>{days}</v></c>'
    return f'<c r="{place}"><v>{value}</v></c>'
