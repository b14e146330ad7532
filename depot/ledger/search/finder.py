"""Finds documents and records, newest first, paged by key."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import partial
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator
from sqlalchemy import ColumnElement, func, or_, select, true, union_all
from sqlalchemy.orm import QueryableAttribute, Session

from depot.common.schema import Id, Schema, ShortText, Whole
from depot.common.search_keys import search_key
from depot.ledger.documents import forms_open_to, shared_forms
from depot.ledger.forms import all_forms
from depot.ledger.indexing import LONGEST_KEY
from depot.ledger.models import Document, Record, Term
from depot.ledger.search.overlapping import overlapping
from depot.ledger.search.paging import After, Numbered, Page, Scope, merge_pages, number_in
from depot.ledger.search.planner import Filter, Plan, Posting, has_row, in_index_order, newest, term
from depot.ledger.search.query_parser import box_filters, locomotive_filter, train_filter, words_in
from depot.reference.fleet.entries import entry_ids
from depot.reference.network.models import Depot
from depot.reference.network.same_places import section_ids, station_ids
from depot.reference.staff.models import Person
from depot.reference.staff.railway_auditors import audits_railway
from depot.storage.base import MAX_ID
from depot.text import text
from depot.validation import invalid

Day = Annotated[date, Field(ge=date(1970, 1, 1), le=date(2200, 1, 1))]

_BACKWARD = text("The period ends before it begins.", "Конец периода раньше его начала.")
_MOST_WORDS = 12
_BATCH = 500
_OUT_OF_STEP = 300
# Several depots may each have an entry for one thing, and documents name any of them.
_ENTRIES = {"station_id": station_ids, "section_id": section_ids}


def _few_words(typed: str) -> str:
    if len(set(words_in(typed))) > _MOST_WORDS:
        raise invalid(text("Give at most {most} words.", "Введите не больше {most} слов.", most=_MOST_WORDS))
    return typed


class Period(Schema):
    """Days are the depot's own, and both ends count."""

    since: Day | None = None
    until: Day | None = None

    @field_validator("until")
    @classmethod
    def _follows_since(cls, until: date | None, known: ValidationInfo) -> date | None:
        if until and until < (known.data.get("since") or until):
            raise invalid(_BACKWARD)
        return until

    def ends(self, zone: tzinfo) -> tuple[datetime | None, datetime | None]:
        """The first moment of the period, and the first after it."""
        return (
            datetime.combine(self.since, time(), zone) if self.since else None,
            datetime.combine(self.until + timedelta(days=1), time(), zone) if self.until else None,
        )

    def covers(self, moment: QueryableAttribute[datetime], zone: tzinfo) -> list[ColumnElement[bool]]:
        start, end = self.ends(zone)
        return [*([moment >= start] if start else []), *([moment < end] if end else [])]


class Search(Period):
    """Days are the depot's own, and both ends count. `after` is the `next` of the page before."""

    since_time: time | None = None
    until_time: time | None = None
    """The hours at which the first day begins and the last one ends. Both minutes count."""
    dated: Literal["opened", "live"] = "opened"
    """Whether the period finds the documents that were opened in it, or all that were live in it."""
    form: ShortText | None = None
    state: ShortText | None = None
    verdict: ShortText | None = None
    train: ShortText | None = None
    wagon: ShortText | None = None
    finding: ShortText | None = None
    text: Annotated[ShortText, AfterValidator(_few_words)] | None = None
    locomotive_id: Id | None = None
    station_id: Id | None = None
    section_id: Id | None = None
    person_id: Id | None = None
    scope: Scope = "depot"
    after: After | None = None
    limit: Annotated[Whole, Field(ge=1, le=200)] = 50

    @model_validator(mode="after")
    def _times_have_their_days(self) -> Self:
        for name, day, hour in (
            ("since", self.since, self.since_time),
            ("until", self.until, self.until_time),
        ):
            if hour and not day:
                raise invalid(text("Give the date too.", "Укажите и дату."), name)
        start, end = self.ends(UTC)
        if start and end and end <= start:
            raise invalid(_BACKWARD, "until_time")
        return self

    def ends(self, zone: tzinfo) -> tuple[datetime | None, datetime | None]:
        start, end = super().ends(zone)
        if self.since and self.since_time:
            start = datetime.combine(self.since, self.since_time, zone)
        if self.until and self.until_time:
            end = datetime.combine(self.until, self.until_time, zone) + timedelta(minutes=1)
        return start, end

    def of_train(self, depot_id: int, number: str) -> Filter:
        """The documents that belong to a train without naming it. Only the forms know of any."""
        return ()

    def own_filters(self, session: Session, reader: Person, depot_id: int) -> Iterable[Filter]:
        """For a search that knows the forms, which the ledger does not."""
        return ()


def widest_scope(reader: Person) -> Scope:
    """A depot that does not take part keeps to its own lists."""
    return "railway" if reader.depot.takes_part or audits_railway(reader) else "depot"


def find_documents(
    session: Session, reader: Person, search: Search, *also: Callable[[int], Filter]
) -> Page[Document]:
    """Each of `also` makes a further filter for a depot's id."""

    def page_of(depot_id: int, after: int | None) -> Page[Document]:
        return _documents(session, reader, search, depot_id, after, [each(depot_id) for each in also])

    return _in_scope(session, reader, search, page_of)


def all_documents(session: Session, reader: Person, search: Search) -> Iterator[list[Document]]:
    """Every page of a search from its first, in batches."""
    after = None
    while True:
        page = find_documents(session, reader, search.model_copy(update={"after": after, "limit": _BATCH}))
        yield page.items
        if (after := page.next) is None:
            return


def find_records(session: Session, reader: Person, search: Search) -> Page[Record]:
    """Every record of the documents that match, document by document.

    A reader of whole forms who names at most the form gets them in the order of the chain instead.
    """
    return _in_scope(session, reader, search, partial(_records, session, reader, search))


def _in_scope(
    session: Session, reader: Person, search: Search, page_of: Callable[[int, int | None], Page[Numbered]]
) -> Page[Numbered]:
    with in_index_order(session):
        if search.scope == "depot":
            return page_of(reader.depot_id, number_in(search.after))
        depot_ids = _depots_to_ask(session, reader, search)
        return merge_pages(session, depot_ids, page_of, search.after, search.limit)


def _depots_to_ask(session: Session, reader: Person, search: Search) -> Sequence[int]:
    """Leaves out those that can give nothing, since each depot costs several statements."""

    def has_term(kind: str, key: object) -> ColumnElement[bool]:
        query = select(Term.number).where(Term.depot_id == Depot.id, Term.kind == kind)
        return has_row(query.where(Term.key == str(key)[:LONGEST_KEY]).order_by(Term.number))

    query = select(Depot.id).where(
        or_(Depot.id == reader.depot_id, Depot.takes_part, has_term("person", reader.id))
    )
    if search.person_id:
        query = query.where(has_term("person", search.person_id))
    if search.wagon:
        query = query.where(has_term("wagon", search_key(search.wagon)))
    return session.scalars(query.order_by(Depot.id)).all()


def _documents(
    session: Session,
    reader: Person,
    search: Search,
    depot_id: int,
    after: int | None,
    also: Sequence[Filter] = (),
) -> Page[Document]:
    plan = _plan(session, reader, search, depot_id)
    plan.filters += [*also, *search.own_filters(session, reader, depot_id)]
    if after:
        plan.high = min(plan.high, after - 1)
    numbers, following = newest(session, plan, search.limit)
    if search.dated == "live" and (search.since or search.until):
        others = overlapping(
            session, plan, *search.ends(reader.depot.zone), after or MAX_ID, search.limit + 1
        )
        # Below `following`, those that were opened in the period have not been looked for yet.
        numbers = sorted({*numbers, *(each for each in others if each >= (following or 0))}, reverse=True)
        if len(numbers) > search.limit:
            numbers, following = numbers[: search.limit], numbers[search.limit - 1]
    query = select(Document).where(Document.depot_id == depot_id, Document.number.in_(numbers))
    found = session.scalars(query).all() if numbers else []
    return Page(sorted(found, key=lambda document: -document.number), following)


def _records(
    session: Session, reader: Person, search: Search, depot_id: int, after: int | None
) -> Page[Record]:
    narrowed = search.model_dump(exclude={"form", "after", "limit", "scope", "dated"}, exclude_none=True)
    if narrowed or _readable(session, reader, search, depot_id):
        return _by_document(session, reader, search, depot_id, after)
    query = select(Record).where(Record.depot_id == depot_id)
    if search.form:
        query = query.where(Record.form == search.form)
    if after:
        query = query.where(Record.number < after)
    found = list(session.scalars(query.order_by(Record.number.desc()).limit(search.limit + 1)))
    return Page(found[: search.limit], found[search.limit - 1].number if len(found) > search.limit else None)


def _by_document(
    session: Session, reader: Person, search: Search, depot_id: int, after: int | None
) -> Page[Record]:
    begun = None
    if after:
        last = select(Record.document_id).where(Record.depot_id == depot_id, Record.number == after)
        begun = session.scalar(select(Document.number).where(Document.id == last.scalar_subquery()))
    # A document's first record has the document's number, and is the last of it to be given.
    page = _documents(session, reader, search, depot_id, begun + 1 if begun and begun != after else after)
    numbers = {document.id: document.number for document in page.items}
    listed = select(Record.document_id, Record.number, Record.id).where(Record.document_id.in_(numbers))
    places = sorted(((numbers[of], number, key) for of, number, key in session.execute(listed)), reverse=True)
    places = [place for place in places if place[0] != begun or place[1] < (after or 0)]
    ids = [key for _, _, key in places[: search.limit]]
    records = {record.id: record for record in session.scalars(select(Record).where(Record.id.in_(ids)))}
    following = places[search.limit - 1][1] if len(places) > search.limit else page.next
    return Page([records[key] for key in ids], following)


def _readable(session: Session, reader: Person, search: Search, depot_id: int) -> Filter | None:
    """The filter for what the reader may read in this depot, or None if that is all that is searched."""
    if depot_id == reader.depot_id:
        forms: dict[str, ColumnElement[bool]] = dict.fromkeys(forms_open_to(reader), true())
    else:
        forms = shared_forms(reader) if session.get_one(Depot, depot_id).takes_part else {}
    searched = [search.form] if search.form else all_forms()
    if all(forms.get(key) is true() for key in searched):
        return None
    postings = [
        Posting(Document, {"depot_id": depot_id, "form": key}, [] if condition is true() else [condition])
        for key, condition in forms.items()
        if key in searched
    ]
    return [term(depot_id, "person", str(reader.id)), *postings]


def _plan(session: Session, reader: Person, search: Search, depot_id: int) -> Plan:
    plan, here = Plan(depot_id), {"depot_id": depot_id}
    keys = {
        "wagon": search.wagon and search_key(search.wagon),
        "person": search.person_id and str(search.person_id),
        "finding": search.finding,
    }
    plan.filters += [
        [term(depot_id, kind, str(key)[:LONGEST_KEY])] for kind, key in keys.items() if key is not None
    ]
    if search.train:
        plan.filters.append([*train_filter(depot_id, search.train), *search.of_train(depot_id, search.train)])
    if search.locomotive_id:
        plan.filters.append(locomotive_filter(depot_id, entry_ids(session, search.locomotive_id)))
    for column, ids_of in _ENTRIES.items():
        if value := getattr(search, column):
            plan.filters.append([Posting(Document, here | {column: each}) for each in ids_of(session, value)])
    if search.verdict:
        plan.filters.append([Posting(Document, here | {"verdict": search.verdict})])
    if search.state:
        forms = [search.form] if search.form else all_forms()
        plan.filters.append([Posting(Document, here | {"form": key, "state": search.state}) for key in forms])
    elif search.form:
        plan.filters.append([Posting(Document, here | {"form": search.form})])
    if search.text:
        filters = box_filters(session, depot_id, search.text)
        if len(words := words_in(search.text)) == 1 and words[0][0].isdigit():
            filters = [[*filters[0], *search.of_train(depot_id, words[0])]]
        plan.filters += filters
    if search.person_id != reader.id and (readable := _readable(session, reader, search, depot_id)):
        plan.filters.append(readable)
    if period := search.covers(Document.opened_at, reader.depot.zone):
        plan.checks += period
        plan.low, plan.high = _numbers_in(session, depot_id, period)
    return plan


def _numbers_in(session: Session, depot_id: int, period: list[ColumnElement[bool]]) -> tuple[int, int]:
    """Turns a period into a range of numbers, with a margin since servers' clocks may differ."""
    within = select(Document.number).where(Document.depot_id == depot_id, *period).limit(_OUT_OF_STEP)
    orders = (Document.opened_at.asc(), Document.opened_at.desc())
    ends = union_all(*(select(within.order_by(order).subquery()) for order in orders)).subquery()
    low, high = session.execute(select(func.min(ends.c.number), func.max(ends.c.number))).one()
    return low or 1, high or 0
