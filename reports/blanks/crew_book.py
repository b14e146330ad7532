"""A whole crew book, or one entry as an extract from it."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from depot.crews.life import BookEntry, book_entry_of
from depot.crews.requests import BOOKS, PARTS, Book
from depot.ledger.forms import Entries
from depot.staff.tables import Person
from reports.pdf import blank_html, render_pdf


def values(session: Session, entries: Entries) -> dict[str, Any]:
    entry, first = book_entry_of(entries), entries[0].record
    return _values(entry.written.book, [entry]) | {
        "person": entry.written.person,
        "place": f"{first.railway}, {first.depot_name}",
    }


def book_pdf(person: Person, book: Book, entries: Sequence[BookEntry]) -> bytes:
    shown = _values(book, entries) | {
        "person": person,
        "place": f"{person.depot.railway}, {person.depot.name}",
    }
    return render_pdf(blank_html("crew_book/print.html", person.depot.zone, **shown))


def _values(book: Book, entries: Sequence[BookEntry]) -> dict[str, Any]:
    lines = sorted(entries, key=lambda entry: entry.versions[0].record.number)
    return {"book": book, "title": BOOKS[book], "lines": lines, "PARTS": PARTS}
