from datetime import datetime

from sqlalchemy import ColumnElement, Enum, ForeignKey, Index, Text, cast, false, or_
from sqlalchemy.orm import Mapped, mapped_column, relationship

from depot.reference.network.models import Depot
from depot.reference.staff.qualifications import Authority, Traction, is_assistant
from depot.reference.staff.roles import Role
from depot.storage.base import Base, Choices, ReferenceRow, SearchKey


class Person(ReferenceRow):
    __tablename__ = "people"

    login: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    post: Mapped[str]
    role: Mapped[Role] = mapped_column(
        Enum(Role, native_enum=False, length=32, values_callable=lambda roles: [role.value for role in roles])
    )
    """The first of the person's roles, which decides their first page. Ask `has_role` about rights."""
    other_roles: Mapped[tuple[Role, ...]] = mapped_column(Choices(Role), default=(), server_default="")
    qualification: Mapped[str | None]
    """A `Qualification`. While it is not set, the post decides."""
    traction: Mapped[tuple[Traction, ...]] = mapped_column(Choices(Traction), default=(), server_default="")
    """The kinds that a driver is qualified for. While none is set, no kind is refused."""
    authorities: Mapped[tuple[Authority, ...]] = mapped_column(
        Choices(Authority), default=(), server_default=""
    )
    staff_number: Mapped[str | None]
    station_id: Mapped[int | None] = mapped_column(ForeignKey("stations.id"))
    department: Mapped[str | None]
    password_hash: Mapped[str | None]
    pin_hash: Mapped[str | None]
    pin_key: Mapped[str | None]
    """Locks a device's key under the PIN. Masked with a secret that is kept outside the database."""
    sign_in_epoch: Mapped[int] = mapped_column(default=0)
    """Raised to end every sign-in of this person."""
    railway_wide: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Makes an auditor the railway's. Only the command line sets it."""

    depot: Mapped[Depot] = relationship(lazy="joined", innerjoin=True)

    @property
    def label(self) -> str:
        return self.name

    @property
    def roles(self) -> tuple[Role, ...]:
        return (self.role, *(self.other_roles or ()))

    def has_role(self, *roles: str) -> bool:
        """Whether the person holds any of these roles."""
        return any(role in roles for role in self.roles)

    @classmethod
    def has_role_in_sql(cls, *roles: Role) -> ColumnElement[bool]:
        spaced = " " + cast(cls.other_roles, Text) + " "
        return or_(cls.role.in_(roles), *(spaced.contains(f" {role} ", autoescape=True) for role in roles))

    @property
    def is_assistant(self) -> bool:
        return is_assistant(self.qualification, self.post)


class JoinedDriver(Base):
    """A visiting driver's name, as a depot's inspectors typed it, and the listed driver that it means."""

    __tablename__ = "joined_drivers"

    depot_id: Mapped[int] = mapped_column(ForeignKey("depots.id"), primary_key=True)
    key: Mapped[SearchKey] = mapped_column(primary_key=True)
    person_id: Mapped[int] = mapped_column(ForeignKey("people.id"))


class ApiToken(Base):
    __tablename__ = "api_tokens"

    id: Mapped[int] = mapped_column(primary_key=True)
    person_id: Mapped[int] = mapped_column(ForeignKey("people.id"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class Throttle(Base):
    __tablename__ = "throttles"

    key: Mapped[str] = mapped_column(primary_key=True)
    failures: Mapped[int]
    failed_at: Mapped[datetime]


class Event(Base):
    """A sign-in, an export or an administrative change. With no actor, it came from the command line."""

    __tablename__ = "events"
    __table_args__ = (
        Index(None, "depot_id", "id"),
        Index(None, "depot_id", "kind", "id"),
        Index(None, "depot_id", "at"),
        Index(None, "actor_id", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    depot_id: Mapped[int] = mapped_column(ForeignKey("depots.id"))
    at: Mapped[datetime]
    kind: Mapped[str]
    actor_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))
    actor_name: Mapped[str | None]
    detail: Mapped[str]
