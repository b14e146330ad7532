"""When each check and service falls due. A missing interval or date never counts as in order."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import Literal, NamedTuple

from sqlalchemy import Select, bindparam, func, literal, select, true, tuple_, union_all
from sqlalchemy.orm import Session, aliased

from depot.documents.tu152.models import Mileage, ServiceRow
from depot.documents.tu152.standards import Interval
from depot.documents.tu152.terms import SERVICES
from depot.reference.fleet.models import JoinedLocomotive, Locomotive
from depot.storage.long_lists import among_given
from depot.text import Text

Standing = Literal["in_order", "overdue", "not_set", "not_known"]
_NO_INTERVAL = Interval()


class LastService(NamedTuple):
    at: datetime
    km_since: int


class Due(NamedTuple):
    key: str
    title: Text
    standing: Standing
    at: datetime | None = None
    km_left: int | None = None


def last_services(
    session: Session, locomotive_ids: Sequence[int], until: datetime
) -> dict[tuple[int, str], LastService]:
    """Finds the last of each service done by `until`, with the kilometres run from it to then.

    Give the ids of all of a locomotive's entries. The answer is keyed by the home depot's.
    """
    rows = session.connection().execute(_last_services(), {"ids": list(locomotive_ids), "until": until})
    return {
        (locomotive_id, service): LastService(at, km_before + round(km))
        for locomotive_id, service, at, km_before, km in rows.all()
    }


@cache
def _last_services() -> Select[int, str, datetime, int, float]:
    any_row, until = aliased(ServiceRow), bindparam("until", type_=ServiceRow.at.type)
    last_at = select(func.max(any_row.at)).where(any_row.locomotive_id == Locomotive.id, any_row.at <= until)
    home_id = (
        select(JoinedLocomotive.home_id).where(JoinedLocomotive.entry_id == Locomotive.id).scalar_subquery()
    )
    services = union_all(*(select(literal(service).label("service")) for service in SERVICES)).subquery()
    # This costs one index look-up for each locomotive and service, however long the history is.
    latest = (
        select(
            Locomotive.id,
            func.coalesce(home_id, Locomotive.id).label("home_id"),
            services.c.service,
            last_at.where(any_row.service == services.c.service).label("at"),
        )
        .join_from(Locomotive, services, true())
        .where(among_given(Locomotive.id, "ids"))
        .cte()
        .prefix_with("MATERIALIZED")
    )
    run = select(func.sum(Mileage.km)).where(Mileage.at > ServiceRow.counted_from, Mileage.at <= until)
    at_home = run.where(Mileage.locomotive_id == latest.c.home_id).scalar_subquery()
    under_entry = run.where(Mileage.locomotive_id == JoinedLocomotive.entry_id).correlate_except(Mileage)
    under_joined = (
        select(func.sum(under_entry.scalar_subquery()))
        .select_from(JoinedLocomotive)
        .where(JoinedLocomotive.home_id == latest.c.home_id)
        .scalar_subquery()
    )
    columns = latest.c.home_id, ServiceRow.service, ServiceRow.at, ServiceRow.km_before
    query = select(*columns, func.coalesce(at_home, 0) + func.coalesce(under_joined, 0)).join_from(
        latest,
        ServiceRow,
        tuple_(ServiceRow.locomotive_id, ServiceRow.service, ServiceRow.at)
        == tuple_(latest.c.id, latest.c.service, latest.c.at),
    )
    return query.order_by(ServiceRow.at, ServiceRow.counted_from)


def due_of(
    key: str,
    title: Text,
    now: datetime,
    *,
    stamped_until: datetime | None = None,
    interval: Interval | None = None,
    last: LastService | None = None,
) -> Due:
    """Finds when a check or service is due.

    A check has a stamped date, a service an interval, TO-2 either.
    """
    interval = interval or _NO_INTERVAL
    by_hours = last.at + timedelta(hours=interval.hours) if last and interval.hours else None
    at = stamped_until or by_hours
    km_left = interval.km - last.km_since if last and interval.km else None
    if at is None and km_left is None:
        return Due(key, title, "not_known" if interval.hours or interval.km else "not_set")
    overdue = (at is not None and at < now) or (km_left is not None and km_left < 0)
    return Due(key, title, "overdue" if overdue else "in_order", at, km_left)
