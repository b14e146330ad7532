from importlib.resources import files

import pytest
from sqlalchemy import select

from app import create_app
from depot.staff.passwords import set_password
from depot.staff.tables import Person
from tests.browser.conftest import TABLET
from tests.browser.screens import LOGINS, every_screen
from tests.world import PASSWORD

AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
SERIOUS = """async (options) => (await axe.run(options)).violations
    .filter((each) => ["serious", "critical"].includes(each.impact))
    .map((each) => `${each.id}: ${each.nodes[0].html.slice(0, 120)}`)"""
CRAMPED = """() => [
    ...(document.documentElement.scrollWidth > innerWidth ? ["wider than the screen"] : []),
    ...[...document.querySelectorAll("button, .button, select, summary, nav a, input")]
        .map((each) => (/checkbox|radio/.test(each.type) ? each.closest("label") ?? each : each))
        .filter((each) => each.checkVisibility() && each.getBoundingClientRect().height < 47.5)
        .map((each) => `under 48 px: ${each.outerHTML.slice(0, 120)}`),
].slice(0, 3)"""


@pytest.fixture
def people(demo_home):
    with demo_home.session() as session:
        found = {
            person.login: person for person in session.scalars(select(Person).where(Person.login.in_(LOGINS)))
        }
        for person in found.values():
            set_password(session, person, PASSWORD)
        session.commit()
    return found


@pytest.fixture
def site(people, demo_home):
    return create_app(demo_home)


def test_no_screen_is_cramped_and_axe_finds_nothing_serious(tablet, site, people):
    screens, pages, faults = every_screen(site, people), {}, {}
    assert len(screens) > 50
    for name, (login, address) in screens.items():
        page = pages[login] = pages.get(login) or tablet(login)
        page.set_viewport_size(TABLET)
        page.emulate_media(color_scheme="light")
        page.goto(address)
        page.evaluate(AXE)
        found = page.evaluate(SERIOUS, {"resultTypes": ["violations"]}) + page.evaluate(CRAMPED)
        page.set_viewport_size({"width": 390, "height": 844})
        page.emulate_media(color_scheme="dark")
        again = {"runOnly": ["color-contrast", "scrollable-region-focusable"], "resultTypes": ["violations"]}
        found += page.evaluate(SERIOUS, again) + page.evaluate(CRAMPED)
        if found:
            faults[name] = sorted(set(found))
    assert not faults, "\n".join(f"{name}: {found}" for name, found in faults.items())
