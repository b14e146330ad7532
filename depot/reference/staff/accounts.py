"""Validates, saves and finds staff accounts."""

import re
from typing import Annotated, Any

from pydantic import Field, ValidationInfo, field_validator, model_validator
from sqlalchemy import and_, select
from sqlalchemy.orm import Session, lazyload

from depot.common.schema import Id, Schema, ShortText
from depot.errors import InvalidInput, NotFound
from depot.reference.network.models import Station
from depot.reference.staff.models import Person
from depot.reference.staff.qualifications import (
    Authority,
    Qualification,
    Traction,
    authorities_of_post,
    is_assistant,
)
from depot.reference.staff.roles import Role
from depot.storage.reference import NOT_IN_LIST, get_active, store
from depot.text import text
from depot.validation import invalid

LOGIN = re.compile(r"[\w.@-]{1,64}")
IS_DRIVER = and_(Person.active, Person.has_role_in_sql(Role.DRIVER))


class PersonDetails(Schema):
    login: ShortText
    name: ShortText
    role: Role
    post: ShortText
    staff_number: Annotated[ShortText, Field(max_length=20)] | None = None
    station_id: Id | None = None
    department: ShortText | None = None
    active: bool = True
    other_roles: tuple[Role, ...] = ()
    qualification: Qualification | None = None
    """While it is not set, the post decides."""
    traction: tuple[Traction, ...] = ()
    authorities: tuple[Authority, ...] = ()
    """A foreman who is given none, not even an empty list, has those of the post."""

    @property
    def roles(self) -> tuple[Role, ...]:
        return (self.role, *self.other_roles)

    @model_validator(mode="before")
    @classmethod
    def _with_authorities_of_post(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "authorities" in given or given.get("role") != Role.FOREMAN:
            return given
        return given | {"authorities": authorities_of_post(str(given.get("post")))}

    @field_validator("other_roles", "traction", "authorities")
    @classmethod
    def _each_once(cls, chosen: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
        return tuple(each for each in dict.fromkeys(chosen) if each != info.data.get("role"))

    @field_validator("login")
    @classmethod
    def _is_one_word(cls, login: str) -> str:
        if not LOGIN.fullmatch(login.casefold()):
            raise invalid(text("Use letters, digits and . - _ @", "Допустимы буквы, цифры и знаки . - _ @"))
        return login.casefold()


class NamedPerson(Schema):
    """As they were called when the record was signed."""

    id: Id
    name: str
    post: str
    staff_number: str | None = None

    @classmethod
    def of(cls, person: Person) -> "NamedPerson":
        return cls(id=person.id, name=person.name, post=person.post, staff_number=person.staff_number)


def save_person(session: Session, person: Person, details: PersonDetails) -> Person:
    if details.station_id not in (None, person.station_id):
        get_active(session, Station, person.depot_id, details.station_id or 0, "station_id")
    if details.authorities and Role.FOREMAN not in details.roles:
        message = text(
            "Repairs are signed in the foreman's role. Give that role too, or take the authority away.",
            "Ремонт подписывают в роли бригадира. Добавьте эту роль или снимите полномочие.",
        )
        raise InvalidInput(message, "authorities")
    stays_administrator = details.active and Role.ADMINISTRATOR in details.roles
    if not stays_administrator and with_role(session, person.depot_id, Role.ADMINISTRATOR) == [person]:
        raise InvalidInput(
            text("A depot keeps at least one administrator.", "В депо должен остаться администратор."),
            "role" if details.active else "active",
        )
    if person.active and not details.active:
        person.sign_in_epoch += 1
    taken = text("This login is taken.", "Этот логин уже занят.")
    return store(session, person, details, repeated=taken, field="login")


def find_by_login(session: Session, login: str) -> Person | None:
    key = login.strip().casefold()
    return session.scalar(select(Person).where(Person.login == key)) if LOGIN.fullmatch(key) else None


def by_login(session: Session, login: str) -> Person:
    person = find_by_login(session, login)
    if person is None:
        raise NotFound(text("Nobody has the login {login}.", "Логин {login} не найден.", login=login))
    return person


def with_role(session: Session, depot_id: int, *roles: Role) -> list[Person]:
    query = select(Person).where(Person.depot_id == depot_id, Person.active, Person.has_role_in_sql(*roles))
    found = session.scalars(query.options(lazyload(Person.depot)))
    return sorted(found, key=lambda person: person.name.casefold())


def all_drivers(session: Session) -> list[Person]:
    """Lists the drivers of every depot, since another depot's crew often takes a train on."""
    return list(session.scalars(select(Person).where(IS_DRIVER).order_by(Person.name)))


def assistant_ids(session: Session) -> list[int]:
    """Of those among `all_drivers` who may work only as assistants, without the cost of whole rows."""
    rows = session.execute(select(Person.id, Person.qualification, Person.post).where(IS_DRIVER))
    return sorted(each for each, qualification, post in rows if is_assistant(qualification, post))


def chosen_driver(session: Session, person_id: int, field: str) -> Person:
    driver = session.get(Person, person_id)
    if driver is None or not driver.active or not driver.has_role(Role.DRIVER):
        raise InvalidInput(NOT_IN_LIST, field)
    return driver
