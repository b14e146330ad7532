"""The entries that stand for one locomotive.

Each keeps its id, its depot and the records that name it, so a locomotive's history is that of them all.
"""

from collections.abc import Collection

from sqlalchemy import Select, or_, select, union_all
from sqlalchemy.orm import Session, aliased

from depot.reference.fleet.models import JoinedLocomotive, Locomotive
from depot.reference.network.models import Depot
from depot.storage.long_lists import among_given
from depot.storage.sharing import TAKING_PART

_JOINS = select(JoinedLocomotive.home_id, JoinedLocomotive.entry_id).where(
    or_(
        among_given(JoinedLocomotive.home_id, "ids"),
        JoinedLocomotive.home_id.in_(
            select(JoinedLocomotive.home_id)
            .where(among_given(JoinedLocomotive.entry_id, "ids"))
            .correlate(None)
        ),
    )
)
_OURS = aliased(Locomotive, name="ours")
_TWINS = (
    select(_OURS.id, Depot.name, Locomotive)
    .select_from(_OURS)
    .join(Locomotive, (Locomotive.number_key == _OURS.number_key) & (Locomotive.id != _OURS.id))
    .join(Depot, Depot.id == Locomotive.depot_id)
    .where(
        among_given(_OURS.id, "ids"),
        Locomotive.series_as_spelt() == _OURS.series_as_spelt(),
        Locomotive.active,
    )
    .where(_OURS.depot_id.in_(TAKING_PART), Depot.takes_part)
    .order_by(Locomotive.id)
)


def entries_by_locomotive(session: Session, locomotive_ids: Collection[int]) -> dict[int, list[int]]:
    """Gives, for each id, the ids of all that locomotive's entries. The home depot's comes first."""
    found = {each: [each] for each in locomotive_ids}
    groups: dict[int, list[int]] = {}
    for home_id, entry_id in session.connection().execute(_JOINS, {"ids": list(found)}):
        groups.setdefault(home_id, [home_id]).append(entry_id)
    return found | {each: group for group in groups.values() for each in group if each in found}


def entry_ids(session: Session, locomotive_id: int) -> list[int]:
    """The ids that records may call this locomotive by. The home depot's comes first."""
    return entries_by_locomotive(session, [locomotive_id])[locomotive_id]


def entries_of_depot(depot_id: int) -> Select[int]:
    """Selects the ids of all entries of the locomotives that are, or were, this depot's."""
    own = select(Locomotive.id).where(Locomotive.depot_id == depot_id, ~Locomotive.visiting).correlate(None)
    joined = select(JoinedLocomotive.entry_id).where(JoinedLocomotive.home_id.in_(own))
    return select(union_all(own, joined).subquery())


def twins_of(
    session: Session, locomotives: Collection[Locomotive]
) -> dict[int, list[tuple[str, Locomotive]]]:
    """Finds, by id, other depots' entries of the same series and number, each with its depot's name."""
    homes = {each.id: each.current.id for each in locomotives}
    found: dict[int, list[tuple[str, Locomotive]]] = {each: [] for each in homes.values()}
    for home_id, depot, twin in session.execute(_TWINS, {"ids": list(found)}):
        found[home_id].append((depot, twin))
    return {each: found[home_id] for each, home_id in homes.items()}
