"""The auditor's questions, each answered by one search and its export."""

import csv
import random
import re
from datetime import timedelta
from html import unescape
from io import BytesIO, StringIO

import pytest
from pypdf import PdfReader

from depot.audit import timelines
from depot.common import clock
from depot.demo import tu152 as log
from depot.demo.crew_book import admit
from depot.demo.cut_outs import WAGON, listed_brakes
from depot.demo.vu45 import freight_brakes, freight_train
from depot.documents.tu3.issuing import ISSUE
from depot.documents.tu152.actions import CANCEL, REPORT_DEFECT
from depot.documents.vu45.issuing import CORRECT
from depot.ledger.attachments.store import store_file
from depot.ledger.models import Document
from depot.ledger.search.finder import Search, find_documents
from depot.reference.staff.accounts import by_login
from tests.documents.tu3.trips import at, played
from tests.documents.vu45.acts import issue
from tests.ledger.attachments.pictures import camera_picture
from tests.world import Visitor

only_sqlite = pytest.mark.parametrize("database", ["sqlite"])


def listed(page):
    return list(dict.fromkeys(re.findall(r'<li><a href="/\w+/([0-9a-f-]{36})"', page)))


def exported(visitor, query):
    content = visitor.get(f"/history/export.csv?{query}").data.decode("utf-8-sig")
    return list(csv.DictReader(StringIO(content), delimiter=";"))


def steps(page):
    found = re.findall(r'<time datetime="([^"]+)">.*?</time>\s*<span>(.*?)—', page, re.DOTALL)
    return [(moment, " ".join(words.split())) for moment, words in found]


def test_a_period_finds_all_that_was_live_in_it_page_by_page(stage):
    chance, start, lives = random.Random(3), at("00:00", 1), {}
    for _ in range(16):
        opened = start + timedelta(hours=chance.randrange(2400))
        hours = chance.choice([0.5, 20, 150, 1000, 2000, None])
        with clock.at(opened):
            record = log.report(stage, "vl80", "driver", "Течь.")
        lives[record.id] = opened, hours and opened + timedelta(hours=hours)
        if hours:
            with clock.at(lives[record.id][1]):
                stage.sign("foreman", CANCEL, document_id=record.id, reason="Ошибка")
    for since in (start.date() + timedelta(days=days) for days in range(0, 200, 13)):
        search = Search(since=since, until=since + timedelta(days=2), dated="live", text="течь", limit=2)
        (first, last), found = search.ends(stage.depot.zone), []
        while search:
            page = find_documents(stage.session, stage.people["auditor"], search)
            found += [each.id for each in page.items]
            search = page.next and search.model_copy(update={"after": page.next})
        expected = [key for key, (born, ended) in lives.items() if born < last and (ended or last) >= first]
        assert found == expected[::-1], since


@only_sqlite
def test_a_train_that_night_in_order_of_time_with_each_mark_named(stage, visit, monkeypatch):
    played(stage, at("08:00", 5), taps=False, locomotive="vl10")
    sheet = played(stage, at("22:00", 9))
    auditor, night = visit("auditor"), "since=2026-03-10&since_time=00:30&until=2026-03-10&until_time=01:00"
    found = listed(auditor.text(f"/history?train=2104&{night}"))
    forms = {stage.session.get_one(Document, each).form for each in found}
    assert sheet.id in found
    assert forms == {"tu3", "vu45"}
    assert listed(auditor.text(f"/history?train=2104&{night}&dated=opened")) == []
    assert [row["Id"] for row in exported(auditor, f"train=2104&{night}")] == found

    whole = steps(auditor.text("/timelines/trains/2104"))
    assert [moment for moment, _ in whole] == sorted(moment for moment, _ in whole)
    said = [words for _, words in whole]
    assert said.count("Departure, Примерная") == said.count("Departure, as handed in, Примерная") == 1
    assert "Departure, Примерная" in auditor.text(f"/tu3/{sheet.id}")
    signed = exported(auditor, f"table=signatures&form=tu3&{night}")
    assert ("Arrival", "Условная", "Учебный П. П.") in {
        (r["What"], r["Place"], r["Signed by"]) for r in signed
    }

    monkeypatch.setattr(timelines, "_DOCUMENTS_ON_A_PAGE", 1)
    address, paged, pages = "/timelines/trains/2104", [], 0
    while address:
        page = auditor.text(address)
        paged, pages = steps(page) + paged, pages + 1
        address = (link := re.search('rel="next" href="([^"]+)"', page)) and unescape(link[1])
    assert (paged, pages > 3) == (whole, True)


def test_who_cut_out_a_wagons_brake(stage, visit):
    issue(stage, number="2102", brakes=listed_brakes(), locomotive="vl10", tail_wagon=None)
    first = issue(stage, brakes=listed_brakes(), tail_wagon=None)
    mended = freight_train(stage, brakes=listed_brakes(WAGON), tail_wagon=None)
    stage.sign("inspector2", CORRECT, document_id=first.id, reason="Тормоз не отпускает", **mended)
    auditor = visit("auditor")
    assert len(listed(auditor.text(f"/history?text={WAGON}"))) == 2
    page = auditor.text(f"/history?wagon={WAGON}&cut_out=yes")
    assert listed(page) == [first.id]
    assert f"Brake of wagon {WAGON} cut out: Образцова А. А., Примерная" in page
    assert listed(auditor.text("/history?wagon=61002002&cut_out=yes")) == []
    assert listed(auditor.text(f"/history?text={WAGON}&cut_out=yes")) == listed(page)
    assert listed(auditor.text("/history?text=61002002&cut_out=yes")) == []
    assert [row["Cut out by"] for row in exported(auditor, f"wagon={WAGON}")] == ["Образцова А. А.", ""]
    (row,) = exported(auditor, "table=wagons&cut_out=yes")
    assert (row["Wagon"], row["Position"], row["Brake on"], row["Cargo, t"]) == (WAGON, "2", "no", "50")
    assert auditor.text(f"/vu45/{first.id}").count('href="/timelines/wagons/6100') == 60


def test_certificates_with_under_one_per_cent_in_hand(stage, visit):
    # 1,630 tf against 1,617 and 1,320 required, and 1,616 against 1,600: exactly one per cent.
    close = issue(stage, number="2102", brakes=freight_brakes(4900, [(220, 7), (18, 5)]))
    issue(stage, number="2104")
    exact = issue(stage, number="2106", brakes=freight_brakes(4848, [(228, 7), (4, 5)]))
    issue(stage, number="2108", brakes=freight_brakes(5900))
    auditor = visit("auditor")
    page = auditor.text("/history?margin_under=1")
    assert (listed(page), "0.8 % in hand" in page) == ([close.id], True)
    assert listed(auditor.text("/history?margin_from=1&margin_under=1,5")) == [exact.id]
    assert [row["Pressing in hand, %"] for row in exported(auditor, "margin_under=1.01")] == ["1,00", "0,80"]


@only_sqlite
def test_each_bar_of_the_dashboard_opens_as_many_documents_as_it_counts(demo_home, app):
    app.extensions["depot_home"] = demo_home
    with demo_home.session() as session:
        auditor = Visitor(app, by_login(session, "auditor"))
    charts = re.findall(r'data-chart="(\w+)"(.*?)</section>', auditor.text("/audit/dashboard"), re.DOTALL)
    assert len(charts) == 7
    for name, drawing in charts:
        bars = re.findall(r'<a href="([^"]+)" aria-label="[^"]*: ([-\d.]+)"', drawing)
        assert bars, name
        for address, figure in bars:
            rows = exported(auditor, unescape(address).partition("?")[2])
            assert len(listed(auditor.text(unescape(address)))) == min(len(rows), 50)
            if name == "series":
                used, norm = (
                    sum(float(row[key].replace(",", ".")) for row in rows) for key in ("Used", "Norm")
                )
                assert 100 * (1 - used / norm) == pytest.approx(float(figure), abs=0.06)
            else:
                assert rows if name == "drivers" else len(rows) == int(figure), address
    measured = exported(auditor, "table=measurements")
    assert {row["Form"] for row in measured} == {"TU-28 repair", "Brake test protocol"}
    everything = exported(auditor, "")
    assert all(any(row[name] for row in everything) for name in ("Master", "Assistant", "Work, h", "Check"))


@only_sqlite
def test_a_defects_pdf_prints_its_photograph(stage, visit):
    digest = store_file(stage.session, camera_picture((400, 300)))
    stage.session.commit()
    fields = {"unit": "Тормоза", "words": "Трещина", "barring": False, "photographs": [digest]}
    defect = stage.sign("driver", REPORT_DEFECT, locomotive_id=stage.locomotives["vl80"].id, **fields)
    pages = PdfReader(BytesIO(visit("auditor").get(f"/documents/{defect.id}/pdf").data)).pages
    assert [each.image.format for page in pages for each in page.images] == ["JPEG"]


def test_a_sheet_that_is_not_handed_in_is_found_by_its_locomotives_certificate(stage, visit):
    for driver in ("driver", "driver2"):
        admit(stage, driver)
    sheets = [
        stage.sign(
            "duty",
            ISSUE,
            locomotive_id=stage.locomotives[locomotive].id,
            section_id=freight_train(stage)["section_id"],
            driver_id=stage.people[driver].id,
            override="Без помощника",
        )
        for locomotive, driver in (("vl80", "driver"), ("vl10", "driver2"))
    ]
    certificate, auditor = issue(stage, number="2235"), visit("auditor")
    for query in ("train=2235", "text=2235"):
        assert listed(auditor.text(f"/history?{query}")) == [certificate.id, sheets[0].id]


@only_sqlite
def test_a_timeline_pages_through_records_of_one_instant(stage, visit, monkeypatch):
    monkeypatch.setattr(timelines, "_DOCUMENTS_ON_A_PAGE", 2)
    with clock.at(at("10:00:30")):
        ids = [log.report(stage, "vl80", "driver", "Течь.").id for _ in range(5)]
    address, pages, auditor = f"/timelines/locomotives/{stage.locomotives['vl80'].id}", [], visit("auditor")
    while address:
        page = auditor.text(address)
        pages.append(re.findall(r'href="/tu152/([0-9a-f-]{36})"', page))
        address = (link := re.search('rel="next" href="([^"]+)"', page)) and unescape(link[1])
    assert [each for page in reversed(pages) for each in page] == ids
    assert pages[0] == ids[3:]
