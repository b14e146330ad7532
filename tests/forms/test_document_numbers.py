import re

from sqlalchemy import select

from app import create_app
from depot.ledger.forms import all_forms
from depot.ledger.models import Document
from depot.reference.staff.accounts import by_login
from tests.world import Visitor


def test_a_document_has_the_same_number_in_a_list_and_over_its_page(demo_home):
    with demo_home.session() as session:
        auditor = Visitor(create_app(demo_home), by_login(session, "auditor"))
        assert set(session.scalars(select(Document.form))) == set(all_forms())
    for form in all_forms():
        listed = auditor.text(f"/history?form={form}").partition('<ul class="rows">')[2]
        address, number = re.search(r'href="([^"]+)".*?<small>[^<]*?(№ \d+) ·', listed, re.DOTALL).groups()
        heading = re.search("<h1>(.*?)</h1>", auditor.text(address), re.DOTALL)[1]
        assert re.search(r"№ \d+", heading)[0] == number, form
