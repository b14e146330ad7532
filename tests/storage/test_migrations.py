import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from app import create_app
from depot.errors import Unavailable
from depot.home import Home
from depot.storage.migrate import all_tables, upgrade


def test_migrations_build_exactly_the_tables_that_the_code_declares(home):
    with home.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []


def test_a_database_from_a_newer_release_is_neither_served_nor_migrated(home):
    with home.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(Unavailable, match="newer release"):
        create_app(home)
    with pytest.raises(Unavailable, match="newer release"):
        upgrade(home.engine)


def test_an_empty_home_says_how_to_begin(tmp_path):
    home = Home(tmp_path)
    with pytest.raises(Unavailable, match="depot init"):
        create_app(home)
    home.close()
