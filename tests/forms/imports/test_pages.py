import re
from io import BytesIO

import pytest
from openpyxl import load_workbook

from tests.world import problem_at


@pytest.fixture
def database():
    return "sqlite"


def test_the_blank_is_filled_previewed_and_then_imported_once(visit):
    admin = visit("admin")
    book, filled = (
        load_workbook(BytesIO(admin.get("/admin/import/locomotives/template.xlsx").data)),
        BytesIO(),
    )
    book.active.append(["ЧМЭ3<b>", "0044", "Тепловоз"])
    book.save(filled)
    address = admin.post(
        "/admin/import/locomotives", {"file": (BytesIO(filled.getvalue()), "парк.xlsx")}
    ).location
    preview = admin.text(address)
    assert "To add: 1." in preview
    assert "ЧМЭ3&lt;b&gt;" in preview
    assert "0044" not in admin.text("/admin/locomotives")
    digest = {"digest": re.search('name="digest"[^>]* value="([^"]+)"', preview)[1]}
    assert "ЧМЭ3&lt;b&gt;-0044" in admin.post(address, digest, follow_redirects=True).text
    assert admin.post(address, digest).location == "/admin/locomotives"


def test_a_faulty_table_offers_no_import_and_an_unreadable_one_stays_in_its_box(visit):
    admin = visit("admin")
    page = admin.post("/admin/import/stations", {"pasted": "Станция;Код\nА;12"}, follow_redirects=True).text
    assert "Line 2, column “Код”" in page
    assert "Import all of it" not in page
    unreadable = admin.post("/admin/import/stations", {"pasted": "Погода;Ветер"})
    assert (unreadable.status_code, "Погода;Ветер</textarea>" in unreadable.text) == (422, True)
    assert problem_at(admin.post("/admin/import/stations"), "file") == "Choose a file or paste a table."
