"""The base of every table, and column types that read back the same from both databases."""

from collections.abc import Mapping
from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Annotated, Any, ClassVar, Self

from sqlalchemy import JSON, ColumnElement, DateTime, Dialect, ForeignKey, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

MAX_ID = 2**31 - 1


class UtcTime(TypeDecorator[datetime]):
    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError("a stored time needs its zone")
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        # A page may read thousands, and this takes a quarter of the time of `replace`.
        return value and datetime.combine(value, value.time(), UTC)


class ExactNumber(TypeDecorator[Decimal]):
    """Kept as text, since SQLite has only floats. Not for sorting or sums in SQL."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> str | None:
        return None if value is None else f"{Decimal(value):f}"

    def process_result_value(self, value: str | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


class Choices(TypeDecorator[tuple[Any, ...]]):
    """Several members of an enumeration, in order, kept as their values with spaces between."""

    impl = Text
    cache_ok = True

    def __init__(self, members: type[StrEnum]) -> None:
        super().__init__()
        self.members = members

    def process_bind_param(self, value: tuple[Any, ...] | None, dialect: Dialect) -> str:
        return " ".join(value or ())

    def process_result_value(self, value: str | None, dialect: Dialect) -> tuple[Any, ...]:
        return tuple(map(self.members, value.split())) if value else ()


SearchKey = Annotated[str, mapped_column(Text().with_variant(Text(collation="C"), "postgresql"))]
"""Ordered by code point on both databases, so that a range finds a prefix."""


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {str: Text, datetime: UtcTime, Decimal: ExactNumber, dict[str, Any]: JSON}


class PlainRow(Base):
    """A row that is created in bulk and never edited, so its constructor skips the ORM's change tracking."""

    __abstract__ = True

    def __init__(self, **columns: object) -> None:
        if unknown := columns.keys() - _column_names(self.__tablename__):
            raise TypeError(f"{type(self).__name__} has no column {unknown.pop()}")
        vars(self).update(columns)

    def columns(self) -> Mapping[str, Any]:
        """Gives the column values by name, straight from the instance if they are all loaded."""
        names, loaded = _column_names(self.__tablename__), vars(self)
        return loaded if names <= loaded.keys() else {name: getattr(self, name) for name in names}


@cache
def _column_names(table: str) -> frozenset[str]:
    return frozenset(Base.metadata.tables[table].columns.keys())


class ReferenceRow(Base):
    """An entry in one of a depot's lists. It is retired, never deleted: records name it."""

    __abstract__ = True
    shared: ClassVar[bool] = False
    """Whether the other depots that take part may name its entries."""

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    depot_id: Mapped[int] = mapped_column(ForeignKey("depots.id"), index=True, sort_order=-1)
    active: Mapped[bool] = mapped_column(default=True)

    @property
    def label(self) -> str:
        raise NotImplementedError

    @classmethod
    def label_in_sql(cls) -> ColumnElement[str]:
        return cls.__table__.c.name

    @property
    def current(self) -> Self:
        """The entry that is used in this one's place."""
        return self

    @property
    def likeness(self) -> str:
        """Is equal in two depots' entries for one thing."""
        return self.label

    def stands_for(self, alike: Self, depot_id: int) -> bool:
        """Whether a depot's pick-list that has this entry leaves out another depot's of the same likeness."""
        return self.depot_id == depot_id
