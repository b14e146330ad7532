"""Every page that a link leads to, for every role, with a million records behind it."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape
from itertools import cycle, islice
from urllib.parse import urljoin, urlsplit

from werkzeug.routing import MapAdapter

from app import create_app
from benchmarks import Measurement, p95_ms, scaled
from benchmarks._archive import CREWS, Archive, archive, signed_in
from benchmarks._server import ONE_WORKER, Client, serving

_LOGINS = ("auditor", "inspector", "driver", "duty", "foreman", "instructor", "engineer", "admin")
_FILE = re.compile(r"/pdf\b|\.\w{2,11}$|/files?\b|^/static/")
_ADDRESSES_OF_A_PAGE = 2
_REPEATS = 20
_FEW_CREWS = 5


@dataclass(frozen=True)
class _Visit:
    login: str
    address: str
    statements: int


def _crawl(client: Client, login: str, routes: MapAdapter) -> Iterator[tuple[str, _Visit]]:
    waiting, seen, taken = deque(["/"]), {"/"}, Counter[str]()
    while waiting:
        address = waiting.popleft()
        page, values = routes.match(urlsplit(address).path)
        if taken[key := f"{page} {values.get('key', '')}".strip()] == _ADDRESSES_OF_A_PAGE:
            continue
        taken[key] += 1
        answer = client.get(address)
        links = [answer.headers["Location"]] if "Location" in answer.headers else []
        if not links and answer.headers.get_content_type() == "text/html":
            # The first request also fills the worker's caches of norms and profiles.
            yield key, _Visit(login, address, int(client.get(address).headers["X-Statements"]))
            links = re.findall(r'<a [^>]*href="([/?][^"#]*)', answer.body.decode())
        for link in (urljoin(address, unescape(link)) for link in links):
            if link not in seen and not _FILE.search(urlsplit(link).path):
                seen.add(link)
                waiting.append(link)


def _pages(of: Archive) -> dict[str, list[_Visit]]:
    routes = create_app(of.home).url_map.bind("localhost")
    of.home.close()
    found = defaultdict(list)
    with serving(of.home, ("benchmarks._counting", *ONE_WORKER[1:])) as server:
        for login in _LOGINS:
            for page, visit in _crawl(signed_in(server.port, login), login, routes):
                found[page].append(visit)
    return found


def _p95_of_each(of: Archive, pages: dict[str, list[_Visit]]) -> tuple[dict[str, float], Measurement]:
    found = {}
    with serving(of.home, ONE_WORKER) as server:
        clients = {login: signed_in(server.port, login) for login in _LOGINS}
        for page, visits in pages.items():
            turns = islice(cycle(visits), 1 + _REPEATS)
            found[page] = p95_ms([clients[visit.login].get(visit.address).seconds for visit in turns][1:])
        return found, server.memory("every page")


def measure() -> Iterator[Measurement]:
    small, large = archive(0, _FEW_CREWS), archive(scaled(1_000_000))
    few, many = _pages(small), _pages(large)
    times, memory = _p95_of_each(large, many)
    slowest = sorted(times, key=lambda page: -times[page])
    method = (
        f"{len(times)} pages reached by links as {len(_LOGINS)} roles, over {large.records:,} bulk-made "
        f"records on SQLite; {_REPEATS} requests for each after one of warm-up. Slowest: "
    ) + ", ".join(f"{page} {times[page]:.0f}" for page in slowest[:8])
    yield Measurement("p95 of the slowest page", times[slowest[0]], "ms", method, at_most=200)
    before, after = ({page: max(it.statements for it in each[page]) for page in each} for each in (few, many))
    grown = [
        f"{page} {before[page]} → {after[page]}"
        for page in after
        if after[page] > before.get(page, after[page])
    ]
    method = (
        f"Against {small.records:,} records and {_FEW_CREWS}/{CREWS} of the staff and fleet; "
        f"the most on one page is {max(after.values())}. {', '.join(grown)}"
    )
    yield Measurement("Pages whose statements grow in number", len(grown), "pages", method, at_most=0)
    yield memory
