"""`scope=railway` widens a list to all that the person may read, and nothing else does."""

import random
import re
from datetime import timedelta
from html import unescape

import pytest
from sqlalchemy import select

from depot.common import clock
from depot.demo import tu152 as log
from depot.demo.brake_test import failed_test
from depot.documents.vu45.road import END
from depot.errors import InvalidInput
from depot.ledger.documents import readable_by
from depot.ledger.models import Document, Record
from depot.ledger.search import planner
from depot.ledger.search.finder import Search, find_documents, find_records
from depot.reference.staff.railway_auditors import set_railway_wide
from depot.reference.staff.tokens import issue_token
from tests.documents.tu3 import trips
from tests.documents.vu45.acts import issue


@pytest.fixture
def busy(railway, other_stage):
    """Documents in three chains, signed by clocks that disagree."""
    chance, start = random.Random(16), clock.now()
    trips.issue(railway.home, locomotive="te116")
    for step in range(6):
        with clock.at(start + timedelta(minutes=chance.randrange(-90, 90))):
            log.report(railway.neighbour, "vl10", "driver", f"Замечание {step}")
            log.report(other_stage, "m62", "driver", f"Замечание {step}")
            record = issue(railway.yard if step % 2 else other_stage, number=str(2100 + 2 * step))
            if step > 2:
                (railway.yard if step % 2 else other_stage).sign(
                    "inspector", END, document_id=record.id, cause="arrived"
                )
    failed_test(railway.neighbour, "vl80_2", "driver")
    set_railway_wide(railway.home.session, railway.outsider.people["auditor"], wide=True)
    return railway


def paged(find, session, reader, **filters):
    found, after = [], None
    while True:
        page = find(session, reader, Search(**filters, scope="railway", limit=4, after=after))
        found += [each.id for each in page.items]
        if (after := page.next) is None:
            return found


def test_paging_gives_all_that_a_person_may_read_exactly_once(busy, monkeypatch):
    # Pages then end short, as they do on a long history.
    monkeypatch.setattr(planner, "MOST_TRIED", 2)
    monkeypatch.setattr(planner, "_LEAST_SHARE", 2)
    session, sizes = busy.home.session, set()
    for stage in (busy.home, busy.neighbour, busy.bystander, busy.outsider):
        for reader in (stage.people[login] for login in ("inspector", "driver", "auditor")):
            readable = select(Document.id).where(readable_by(reader))
            documents = sorted(session.scalars(readable))
            records = sorted(session.scalars(select(Record.id).where(Record.document_id.in_(readable))))
            assert sorted(paged(find_documents, session, reader)) == documents, reader.login
            assert sorted(paged(find_records, session, reader)) == records, reader.login
            sizes.add(len(documents))
    assert {0, len(session.scalars(select(Document.id)).all())} < sizes


def test_the_newest_of_all_depots_come_first(railway, other_stage):
    ids = [log.report(each, "vl80", "driver", "Течь.").id for each in (railway.home, other_stage) * 3]
    assert paged(find_documents, railway.home.session, railway.home.people["duty"]) == ids[::-1]


def test_filters_find_what_other_depots_call_by_their_own_entries(busy):
    home, session = busy.home, busy.home.session
    duty, theirs = home.people["duty"], log.hand_over(busy.neighbour, "vl80_2", "driver", [1, 1], "turn")
    assert paged(find_documents, session, duty, station_id=home.stations["turn"].id) == [theirs.id]
    assert len(paged(find_documents, session, duty, text="ВЛ80С-9001", form="vu45")) == 3
    assert find_documents(session, duty, Search(form="vu45")).items == []
    with pytest.raises(InvalidInput):
        find_documents(session, duty, Search(after="d1n5"))


def test_the_apis_lists_keep_their_scope_unless_asked(busy, visit):
    def get(stage, login, address):
        token = issue_token(stage.session, stage.people[login])
        stage.session.commit()
        answer = visit().get(f"/api/v1/{address}", headers={"Authorization": f"Bearer {token}"})
        return answer.json.get("items", answer.json)

    assert get(busy.yard, "inspector", "locomotives") == []
    shared = get(busy.yard, "inspector", "locomotives?scope=railway")
    assert {each["depot_id"] for each in shared} == {busy.home.depot.id, busy.neighbour.depot.id}
    assert get(busy.outsider, "inspector", "stations?scope=railway") == []
    assert {each["depot_id"] for each in get(busy.yard, "duty", "people?scope=railway")} == {
        busy.yard.depot.id
    }
    assert get(busy.home, "duty", "documents?form=vu45") == []
    assert len(get(busy.home, "duty", "documents?form=vu45&scope=railway")) == 3
    assert get(busy.home, "duty", "documents?scope=world")["error"]["field"] == "scope"
    assert get(busy.home, "duty", "documents?scope=railway&after=dx")["error"]["field"] == "after"
    assert [len(get(each, "duty", "depots")) for each in (busy.home, busy.outsider)] == [4, 1]


def test_the_dashboard_and_its_exports_cover_a_wagon_depots_certificates(railway, visit):
    record = issue(railway.yard)
    auditor, bar = visit("auditor"), r'href="/history(\?[^"]*front_verdict=fit&[^"]*)" aria-label="[^"]*: 1"'
    query = unescape(re.search(bar, auditor.text("/audit/dashboard"))[1])
    assert record.id in auditor.text(f"/history{query}")
    assert "Депо yard" in auditor.get(f"/history/export.csv{query}").text
    assert not re.search(bar, auditor.text("/audit/dashboard?scope=depot"))
    assert not re.search(bar, visit("auditor", railway.bystander).text("/audit/dashboard"))


def test_a_new_search_proposes_the_railway_and_an_address_with_no_scope_keeps_to_the_depot(railway, visit):
    record, auditor = issue(railway.yard, number="2235"), visit("auditor")
    proposed = '<option selected value="railway">'
    assert proposed in auditor.text("/history")
    assert proposed not in visit("auditor", railway.outsider).text("/history")
    for address in ("/history", "/history?text=2235", "/history?text=2235&scope="):
        assert record.id not in auditor.text(address)
    found = auditor.text("/history?text=2235&scope=railway")
    assert record.id in found
    assert "/timelines/trains/2235" in found
