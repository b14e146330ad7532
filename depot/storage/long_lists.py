"""`IN` for hundreds of values, such as a depot's whole staff or fleet."""

import json
from collections.abc import Collection
from typing import Any

from sqlalchemy import ColumnElement, Dialect, SQLColumnExpression, TypeDecorator, bindparam
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.types import NullType

Values = Collection[int] | Collection[str]


def among(column: SQLColumnExpression[Any], values: Values) -> ColumnElement[bool]:
    """Sends the values as one parameter, since a parameter for each costs more than finding the rows."""
    return _Among(column, bindparam(None, values, _ValueList())).as_comparison(1, 2)


def among_given(column: SQLColumnExpression[Any], name: str) -> ColumnElement[bool]:
    """As `among`, for a statement that is built once and is given the values under this name."""
    return _Among(column, bindparam(name, type_=_ValueList())).as_comparison(1, 2)


class _ValueList(TypeDecorator[Values]):
    impl = NullType
    cache_ok = True

    def process_bind_param(self, value: Values | None, dialect: Dialect) -> object:
        values = list(value or ())
        return values if dialect.name == "postgresql" else json.dumps(values)


class _Among(FunctionElement[bool]):
    name = "among"
    inherit_cache = True


@compiles(_Among)
def _as_json(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, values = (compiler.process(each, **options) for each in element.clauses)
    return f"{column} IN (SELECT value FROM json_each({values}))"


@compiles(_Among, "postgresql")
def _as_array(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, values = (compiler.process(each, **options) for each in element.clauses)
    return f"{column} = ANY({values})"
