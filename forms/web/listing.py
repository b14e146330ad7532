"""Search, filters, sorting and paging for a list that is held in memory. templates/web/listing.html draws it.

All four live in the address: `?q=иванов&role=driver&sort=-name&page=2`. A value that means nothing is
ignored, so an old bookmark still opens. Documents are too many for this, and use `depot.ledger.search`.
"""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil
from typing import Any, Generic, TypeVar

from flask import request

from depot.common.search_keys import search_key, sort_key, spellings, typed_words
from depot.text import Text
from forms.web.languages import say

Row = TypeVar("Row")

PAGE_SIZE = 50
LONGEST_QUERY = 100
# ТО-3 is one word: its digit alone would be found in any locomotive's number.
_HYPHEN_IN_A_NAME = re.compile(r"(?<=[^\W\d])-(?=\d\b)")


@dataclass(frozen=True)
class Column(Generic[Row]):
    key: str
    title: object
    value: Callable[[Row], Any] | None = None
    """What the column sorts by; None comes last. A column without it does not sort."""
    figure: bool = False


@dataclass(frozen=True)
class Filter(Generic[Row]):
    key: str
    title: object
    options: Mapping[Any, object]
    """Each option's value and title."""
    values: Callable[[Row], Collection[Any]]
    """The options that a row falls under."""

    @property
    def chosen(self) -> Any:
        asked = request.args.get(self.key)
        return next((option for option in self.options if str(option) == asked), None)


@dataclass(frozen=True)
class Listing(Generic[Row]):
    rows: list[Row]
    """Those of this page."""
    matching: list[Row]
    """Those of all pages, for totals and exports."""
    total: int
    columns: Sequence[Column[Row]]
    filters: Sequence[Filter[Row]]
    query: str
    sort: str
    page: int
    page_size: int

    @property
    def pages(self) -> int:
        return ceil(len(self.matching) / self.page_size)

    @property
    def narrowed(self) -> bool:
        return bool(self.query) or any(each.chosen is not None for each in self.filters)

    @property
    def other_arguments(self) -> list[tuple[str, str]]:
        """What else the address holds, such as a month, which a new search must keep."""
        own = {"q", "sort", "page", *(each.key for each in self.filters)}
        return [(name, value) for name, value in request.args.items(multi=True) if name not in own]


def listing(
    rows: Iterable[Row],
    *,
    search: Callable[[Row], Iterable[object]],
    columns: Sequence[Column[Row]],
    filters: Sequence[Filter[Row]] = (),
    page_size: int = PAGE_SIZE,
) -> Listing[Row]:
    """Gives the page of `rows` that the address asks for. With no `sort` they keep their order.

    `search` gives the texts that a row is found by, in either alphabet and any case.
    """
    found = list(rows)
    total, query = len(found), request.args.get("q", "").strip()[:LONGEST_QUERY]
    for each in filters:
        if (chosen := each.chosen) is not None:
            found = [row for row in found if chosen in each.values(row)]
    if words := [spellings(word) for word in typed_words(_HYPHEN_IN_A_NAME.sub("", query))]:
        found = _with_all(words, found, search)
    sort = request.args.get("sort", "")
    value = next((each.value for each in columns if each.key == sort.removeprefix("-")), None)
    if value:
        found = _sorted(found, value, descending=sort.startswith("-"))
    page = max(1, min(request.args.get("page", 1, type=int), ceil(len(found) / page_size)))
    shown = found[(page - 1) * page_size : page * page_size]
    return Listing(shown, found, total, columns, filters, query, sort if value else "", page, page_size)


def _with_all(
    words: list[list[str]], rows: list[Row], search: Callable[[Row], Iterable[object]]
) -> list[Row]:
    # Thousands of rows repeat a few hundred names, so each text is read once.
    @cache
    def words_in(text: Hashable) -> set[int]:
        key = "" if text is None else search_key(_shown(text))
        return {place for place, word in enumerate(words) if any(spelling in key for spelling in word)}

    return [row for row in rows if len(set[int]().union(*map(words_in, search(row)))) == len(words)]


def _shown(value: object) -> str:
    return say(value) if isinstance(value, Text) else str(value)


def _sorted(rows: list[Row], value: Callable[[Row], Any], *, descending: bool) -> list[Row]:
    pairs = [(value(row), row) for row in rows]
    known = [(_sort_key(each), row) for each, row in pairs if each is not None]
    known.sort(key=lambda pair: pair[0], reverse=descending)
    return [row for _key, row in known] + [row for each, row in pairs if each is None]


def _sort_key(value: Any) -> Any:
    return sort_key(_shown(value)) if isinstance(value, str | Text) else value
