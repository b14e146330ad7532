import re
from datetime import timedelta
from html import unescape

import pytest
from sqlalchemy import select

from depot.common import clock
from depot.reference.invitations.actions import LASTS
from depot.reference.staff.models import Event
from depot.reference.staff.pins import check_pin
from tests.world import pdf_pages, pdf_text, problem_at

SECRETS = {"password": "my own words", "password_again": "my own words", "pin": "9753", "pin_again": "9753"}
CODE = r"\w{4}-\w{4}-\w{4}-\w{4}"


@pytest.fixture
def awaited(stage):
    for login, department in (("driver", "Колонна 1"), ("driver2", "колонна 1"), ("foreman", "Цех <ТР>")):
        stage.people[login].password_hash, stage.people[login].department = None, department
    stage.session.commit()


def printed(admin, address="/admin/invitations.pdf", **form):
    return re.findall(CODE, pdf_text(admin.post(address, form).data))


def test_a_person_comes_in_once_with_secrets_of_their_own(stage, visit, awaited):
    admin, driver = visit("admin"), stage.people["driver"]
    pages = pdf_pages(admin.post("/admin/invitations.pdf").data)
    assert [len(re.findall(CODE, page)) for page in pages] == [2, 1]
    assert "Цех <ТР>" in pages[1]
    code = re.search(f"{driver.name}.*?({CODE})", pages[0])[1]
    assert code in printed(admin, department="Колонна 1")
    assert "has not come in: invited until" in admin.text(f"/admin/staff/{driver.id}")
    assert admin.text("/admin/staff?come_in=no").count("has not come in: invited until") == 3

    phone = visit()
    address = phone.post("/invitation", {"code": code.lower().replace("-", " ")}).location
    assert driver.name in phone.text(address)
    assert "do not match" in problem_at(phone.post(address, SECRETS | {"pin_again": "9735"}), "pin_again")
    assert "4 to 8" in problem_at(phone.post(address, SECRETS | {"pin": "12", "pin_again": "12"}), "pin")
    assert "sign in as driver" in phone.post(address, SECRETS, follow_redirects=True).text

    assert visit().post(address, SECRETS).status_code == 404
    assert visit().post("/sign-in", {"login": "driver", "password": SECRETS["password"]}).status_code == 302
    stage.session.refresh(driver)
    check_pin(stage.home, stage.session, driver, SECRETS["pin"])
    assert "has not come in" not in admin.text(f"/admin/staff/{driver.id}")
    log = " ".join(stage.session.scalars(select(Event.detail)))
    assert "by invitation" in log
    assert not re.search(CODE, log)


@pytest.mark.parametrize("database", ["sqlite"])
def test_an_invitation_ends_with_its_term_a_cancellation_or_a_closed_account(stage, visit, awaited):
    admin, foreman = visit("admin"), stage.people["foreman"]
    own = f"/admin/invitations/{foreman.id}"
    (first,) = printed(admin, f"{own}.pdf")
    with clock.at(clock.now() + LASTS + timedelta(minutes=1)):
        assert "expired on" in visit().get(f"/invitation/{first}").text
        assert "invitation expired" in admin.text(f"/admin/staff/{foreman.id}")
        (second,) = printed(admin, department="Цех <ТР>")
    assert [visit().get(f"/invitation/{code}").status_code for code in (first, second)] == [404, 200]

    admin.post("/admin/invitations/cancel", {"department": "Цех <ТР>"})
    (third,) = printed(admin, f"{own}.pdf")
    assert [visit().get(f"/invitation/{code}").status_code for code in (second, third)] == [404, 200]
    foreman.active = False
    stage.session.commit()
    assert "no such invitation" in problem_at(visit().post("/invitation", {"code": third}), "code")


@pytest.mark.parametrize("database", ["sqlite"])
def test_nobody_is_invited_from_another_depot(visit, other_stage):
    assert visit("admin").post(f"/admin/invitations/{other_stage.people['driver'].id}.pdf").status_code == 404


@pytest.mark.parametrize("database", ["sqlite"])
def test_each_departments_count_opens_its_own_people(stage, visit, awaited):
    for login, department in (("driver3", "Колонна 10"), ("duty", "Колонна 2"), ("clerk", None)):
        stage.people[login].password_hash, stage.people[login].department = None, department
    stage.session.commit()
    admin = visit("admin")
    page = admin.text("/admin/invitations")
    assert re.search('aria-current="page">Administration<', page)
    opened = [
        {login for login, person in stage.people.items() if f'/admin/staff/{person.id}"' in listed}
        for link in re.findall(r'href="(/admin/staff\?come_in[^"]*)"', page)
        if (listed := admin.text(unescape(link)))
    ]
    assert opened == [{"driver", "driver2"}, {"duty"}, {"driver3"}, {"foreman"}, {"clerk"}]
