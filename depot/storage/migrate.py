"""Brings a database to this release's format, and refuses one that is not in it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine, MetaData

from depot.common.discovery import ROOT, import_models
from depot.errors import Unavailable
from depot.storage.base import Base
from depot.text import text

_EMPTY = text(
    "There is no depot here yet. Run `depot init`, or `depot demo` to try one.",
    "Депо ещё не создано. Выполните `depot init` или, для пробы, `depot demo`.",
)
_OLDER = text(
    "The database is from an older release. Run `depot backup FILE`, then run `depot upgrade`.",
    "База данных создана прежней версией. Сделайте копию и выполните `depot upgrade`.",
)
_NEWER = text(
    "The database is from a newer release than this program. Install that release.",
    "База данных создана более новой версией программы. Установите эту версию.",
)
_NOT_UTF8 = text(
    "The database's encoding is {found}, and Depot needs UTF-8. Create it again with "
    "`createdb --encoding=UTF8 --locale=C.UTF-8 --template=template0 NAME`.",
    "Кодировка базы данных — {found}, а нужна UTF-8. Создайте её заново командой "
    "`createdb --encoding=UTF8 --locale=C.UTF-8 --template=template0 ИМЯ`.",
)


def all_tables() -> MetaData:
    import_models()
    return Base.metadata


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(ROOT / "migrations").replace("%", "%%"))
    return config


@cache
def _scripts(root: Path) -> ScriptDirectory:
    return ScriptDirectory(root / "migrations")


def stored_revision(engine: Engine) -> str | None:
    with engine.connect() as connection:
        return MigrationContext.configure(connection).get_current_revision()


def upgrade(engine: Engine) -> None:
    with migrating(engine, "head"):
        pass


@contextmanager
def upgrading(engine: Engine, announce: Callable[[int, int], None]) -> Iterator[Connection]:
    """The block joins the migrations' transaction. `announce` is told which step begins, and of how many."""
    stored, config = _known_revision(engine) or "base", alembic_config()
    steps = list(_scripts(ROOT).iterate_revisions("head", stored))
    with migrating(engine, stored) as connection:
        config.attributes["connection"] = connection
        for place, step in enumerate(reversed(steps), 1):
            announce(place, len(steps))
            command.upgrade(config, step.revision)
        yield connection


@contextmanager
def migrating(engine: Engine, revision: str) -> Iterator[Connection]:
    """The migrations and the block are one transaction, on both databases."""
    _known_revision(engine)
    config = alembic_config()
    with engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
        yield connection


def require_utf8(engine: Engine) -> None:
    """Checks a database that is about to be filled."""
    if engine.dialect.name == "postgresql":
        with engine.connect() as connection:
            found = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if found != "UTF8":
            raise Unavailable(_NOT_UTF8.fill(found=found))


def require_current(engine: Engine) -> None:
    if not is_current(engine):
        raise Unavailable(_OLDER)


def is_current(engine: Engine) -> bool:
    """False for an older database. An empty or a newer one is refused."""
    revision = _known_revision(engine)
    if revision is None:
        raise Unavailable(_EMPTY)
    return revision == _scripts(ROOT).get_current_head()


def _known_revision(engine: Engine) -> str | None:
    revision = stored_revision(engine)
    known = {script.revision for script in _scripts(ROOT).walk_revisions()}
    if revision is not None and revision not in known:
        raise Unavailable(_NEWER)
    return revision
