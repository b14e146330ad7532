"""Who has come in, and who is still awaited, by department."""

from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from depot.common import clock
from depot.common.search_keys import sort_key
from depot.reference.invitations.actions import invitations_of
from depot.reference.staff.models import Person
from depot.storage.reference import listed


@dataclass
class Department:
    name: str
    """Empty for the people who have none."""
    size: int = 0
    awaited: list[Person] = field(default_factory=list)
    invited: int = 0
    """How many of the awaited hold a live invitation."""
    expired: int = 0


def has_come_in(person: Person) -> bool:
    return person.password_hash is not None


def departments_of(session: Session, depot_id: int) -> list[Department]:
    invitations, now = invitations_of(session, depot_id), clock.now()
    found: dict[str, Department] = {}
    for person in listed(session, Person, depot_id):
        name = person.department or ""
        department = found.setdefault(name.casefold(), Department(name))
        # Of spellings that differ in case, this is the one that the staff list's filter offers.
        department.name = min(department.name, name)
        department.size += 1
        if not has_come_in(person):
            department.awaited.append(person)
            if invitation := invitations.get(person.id):
                department.invited += invitation.expires_at > now
                department.expired += invitation.expires_at <= now
    return [found[key] for key in sorted(found, key=lambda key: (not key, sort_key(key)))]
