"""Finds addresses of every page, by following links as each role."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import unescape
from urllib.parse import parse_qs, urlencode, urljoin, urlsplit

from sqlalchemy import select
from werkzeug.routing import Map, Rule

from app import create_app
from benchmarks._archive import SMALL_DEPOT, Archive, signed_in
from benchmarks._server import ONE_WORKER, Client, Refused, serving
from depot.documents.timesheet.models import Absence
from depot.ledger.models import Document, Record
from depot.reference.invitations.actions import invite
from depot.reference.staff.models import Person
from depot.reference.staff.roles import Role

_FILE = re.compile(r"/pdf\b|\.\w{2,11}$|/files?\b|^/static/|^/api/")
_ADDRESSES_OF_A_PAGE = 2
_VISITS_OF_A_FILTER = 3
_MOST_GUESSES = 30
_OF_UPLOADS = {
    "imports.preview",
    "workbook.preview",
    "workbook.sheet",
    "trains.preview",
    "workbench.preview_profile",
}
"""These read a file that was just sent, so their time is the file's and not the depot's."""
_NO_PAGES = {"offline.news"}
"""The benchmark `devices` measures the question about news."""
_TYPED = {"q": "ов", "text": "ВЛ80С"}
"""What is typed into each kind of search box. These match many rows, and no link leads to a search."""
_NAME = re.compile("[a-z_-]+")


@dataclass(frozen=True)
class Visit:
    login: str | None
    address: str
    statements: int
    repeats: int
    """Of the statement that was run most often."""


@dataclass(frozen=True)
class Site:
    pages: dict[str, list[Visit]]
    """By the view's name, with whatever else in the address tells one page from another."""
    unreached: list[str]
    """The views that answer GET with something other than a file, and were not opened."""
    broken: list[str]
    """The links that gave an error."""


def client_of(port: int, login: str | None) -> Client:
    return signed_in(port, login) if login else Client(port)


def crawl(archive: Archive) -> Site:
    routes = create_app(archive.home).url_map
    starts = _starts(archive)
    archive.home.close()
    crawler = _Crawler(routes)
    with serving(archive.home, ("benchmarks._counting", *ONE_WORKER[1:])) as server:
        for login, addresses in starts.items():
            crawler.follow(client_of(server.port, login), login, addresses)
    views = {rule.endpoint for rule in _page_rules(routes)}
    return Site(crawler.pages, sorted(views - crawler.answered - _OF_UPLOADS - _NO_PAGES), crawler.broken)


def _page_rules(routes: Map) -> Iterator[Rule]:
    for rule in routes.iter_rules():
        if "GET" in (rule.methods or ()) and not _FILE.search(re.sub("<[^>]*>", "any", rule.rule)):
            yield rule


def _starts(archive: Archive) -> dict[str | None, list[str]]:
    """The railway's logins come first, so that each page is found at the railway's size if it can be."""
    with archive.home.session() as session:
        people = session.scalars(select(Person).order_by(Person.id)).all()
        logins: dict[object, str] = {}
        for person in people:
            if person.password_hash:
                logins.setdefault((person.depot_id, person.railway_wide, *person.roles), person.login)
        first = select(Record).join(Document, Document.id == Record.id).where(Document.depot_id == 1)
        printed = session.scalars(first.order_by(Document.number.desc()).limit(1)).one()
        administrator = next(each for each in people if each.has_role(Role.ADMINISTRATOR))
        newcomer = next(each for each in people if not each.password_hash)
        [slip] = invite(archive.home, session, administrator, [newcomer])
        session.commit()
        # It may lie in a month that no followed link leads to.
        absence = session.scalars(select(Absence).limit(1)).one()
        clerk = next(
            each for each in people if each.depot_id == absence.depot_id and each.has_role(Role.CLERK)
        )
    public = [f"/check/{printed.access_code}/{printed.number}", f"/invitation/{slip.code}"]
    starts: dict[str | None, list[str]] = {login: ["/"] for login in logins.values()}
    starts[clerk.login].append(f"/timesheet/absences/{absence.id}")
    return starts | {None: public}


class _Crawler:
    def __init__(self, routes: Map) -> None:
        self._rules, self._routes = list(_page_rules(routes)), routes.bind("localhost")
        self.pages: dict[str, list[Visit]] = defaultdict(list)
        self.answered: set[str] = set()
        self.broken: list[str] = []

    def follow(self, client: Client, login: str | None, starts: list[str]) -> None:
        waiting, seen, taken = deque(starts), dict.fromkeys(starts), Counter[str]()
        unlinked = self._unlinked(client, seen)
        while address := waiting.popleft() if waiting else next(unlinked, None):
            view, page = self._name(address)
            if taken[page] == (1 if "?" in page else _ADDRESSES_OF_A_PAGE):
                continue
            if "?" in page and len(self.pages.get(page, ())) >= _VISITS_OF_A_FILTER:
                continue
            taken[page] += 1
            for link in self._open(client, login, address, view, page):
                if link not in seen and not _FILE.search(urlsplit(link).path):
                    seen[link] = None
                    waiting.append(link)

    def _unlinked(self, client: Client, seen: Iterable[str]) -> Iterator[str]:
        """Addresses that no link led to, such as an action on a document that is in another state today."""
        known = [self._routes.match(urlsplit(address).path) for address in seen]
        for rule in self._rules:
            feature = rule.endpoint.partition(".")[0]
            fitting = [
                dict(values)
                for view, values in known
                if view.startswith(f"{feature}.") and values.keys() == rule.arguments
            ]
            for values in fitting[:_MOST_GUESSES] if rule.arguments else [{}]:
                if rule.endpoint in self.answered:
                    break
                address = self._routes.build(rule.endpoint, values)
                try:
                    answer = client.get(address)
                except Refused as refusal:
                    if refusal.status >= 500:
                        self.broken.append(f"{address}: {refusal.status}")
                    if refusal.status == 403:
                        break
                else:
                    if not answer.headers.get("Location", "").startswith("/sign-in"):
                        yield address

    def _name(self, address: str) -> tuple[str, str]:
        parts = urlsplit(address)
        view, values = self._routes.match(parts.path)
        names = [each for each in values.values() if isinstance(each, str) and _NAME.fullmatch(each)]
        # Sorting and paging cost the same whatever else is asked, so their combinations are one page.
        asked = sorted(parse_qs(parts.query).keys() - {"sort", "page"})
        return view, " ".join([view, *names]) + (f"?{'&'.join(asked)}" if asked else "")

    def _open(self, client: Client, login: str | None, address: str, view: str, page: str) -> list[str]:
        try:
            answer = client.get(address)
        except Refused as refusal:
            self.broken.append(f"{address} as {login}: {refusal.status}")
            return []
        self.answered.add(view)
        if "Location" in answer.headers:
            return [urljoin(address, answer.headers["Location"])]
        if answer.headers.get_content_type() != "text/html":
            return []
        # The small depot's address of a page is timed only if the railway has none.
        if not (login and login.endswith(SMALL_DEPOT) and page in self.pages):
            # A page's first request also fills the worker's caches of norms and profiles.
            counts = (answer if page in self.pages else client.get(address)).headers
            self.pages[page].append(
                Visit(login, address, int(counts["X-Statements"]), int(counts["X-Repeats"]))
            )
        body = answer.body.decode()
        links = re.findall(r'(?:<a [^>]*href|data-refresh)="([/?][^"#]*)', body)
        boxes = [name for name in _TYPED if re.search(f'<input [^>]*name="{name}"', body)]
        links += [f"?{urlencode({name: _TYPED[name]})}" for name in boxes]
        return [urljoin(address, unescape(link)) for link in links]
