"""The demo railway, at a tiny size."""

import pytest
from sqlalchemy import func, select

from depot.audit.search import AuditSearch
from depot.common.shipped import shipped_toml
from depot.demo.filling import open_demo
from depot.demo.railway.lists import build_railway
from depot.demo.railway.size import FULL, TINY
from depot.documents.tu3.models import SheetRow
from depot.errors import Conflict
from depot.home import Home
from depot.ledger.models import Document
from depot.ledger.search.finder import find_documents
from depot.operations.bootstrap import prepare_home
from depot.reference.fleet.models import Locomotive
from depot.reference.network.models import Depot, Section, Station
from depot.reference.staff.accounts import by_login
from depot.reference.staff.models import Person
from depot.storage.reference import listed
from tests.audit.finds import checked_cases, every_case
from tests.world import verify_depot


@pytest.fixture
def empty_home(tmp_path):
    home = Home(tmp_path / "railway")
    yield home
    home.close()


def test_its_work_is_sound_and_its_histories_verify(empty_home):
    logins = {each.login for each in open_demo(empty_home, TINY)}
    named = {"neighbour_driver", "neighbour_duty", "wagon_inspector", "railway_auditor"}
    assert logins >= named | set(shipped_toml("demo.toml")["people"])
    with empty_home.session() as session:
        accepted = select(func.count()).where(SheetRow.state == "accepted", SheetRow.depot_id == 1)
        assert session.scalar(accepted) >= 4
        assert checked_cases(session, empty_home.keyring, by_login(session, "auditor")) == []
        railway_auditor = by_login(session, "railway_auditor")
        assert checked_cases(session, empty_home.keyring, by_login(session, "neighbour_instructor")) == []
        assert railway_auditor.railway_wide
        assert every_case(session, empty_home.keyring, railway_auditor) == []
        certified = select(Document.depot_id, Locomotive.depot_id).join(
            Locomotive, Locomotive.id == Document.locomotive_id
        )
        wagon_depot = railway_auditor.depot_id
        assert set(map(tuple, session.execute(certified.where(Document.form == "vu45")))) == {
            (wagon_depot, 1),
            (wagon_depot, 2),
        }
        thin = AuditSearch(margin_from=0, margin_under=1, scope="railway")
        assert find_documents(session, by_login(session, "auditor"), thin).items
        for depot in session.scalars(select(Depot)).all():
            assert verify_depot(empty_home, depot).first_break is None


def test_its_lists_are_a_real_depots(empty_home):
    prepare_home(empty_home)
    with empty_home.session() as session:
        first = build_railway(empty_home, session, FULL).first
        people, fleet, stations, sections = (
            listed(session, table, first.depot_id) for table in (Person, Locomotive, Station, Section)
        )
    assert [len(each) for each in (people, fleet, stations, sections)] == [600, 120, 60, 24]
    assert sum(person.role == "driver" for person in people) == 460
    assert len({person.name for person in people}) < 590
    assert len({each.series for each in fleet}) == 10


def test_it_does_not_pass_the_small_demo_off_as_the_railway(demo_home):
    with pytest.raises(Conflict, match="small demo"):
        open_demo(demo_home, TINY)
