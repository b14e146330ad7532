import pytest
from flask import Flask

from forms.web.listing import listing

ROWS = [("2ЭС5К-9103", "ТО-2"), ("ВЛ80С-123", "ТО-3"), ("ВЛ80С-7", None)]


@pytest.mark.parametrize(
    ("typed", "places"),
    [("то-3", [1]), ("TO-3", [1]), ("то-2 9103", [0]), ("ВЛ80-123", [1]), ("вл80с-7", [2]), ("ВЛ80", [1, 2])],
)
def test_every_word_is_found_in_some_cell_and_a_services_name_is_one_word(typed, places):
    with Flask(__name__).test_request_context(query_string={"q": typed}):
        found = listing(ROWS, search=lambda row: row, columns=[])
    assert found.rows == [ROWS[place] for place in places]
