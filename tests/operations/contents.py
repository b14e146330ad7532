from sqlalchemy import select

from depot.storage.migrate import all_tables


def contents(home):
    with home.engine.connect() as connection:
        return {
            name: sorted(connection.execute(select(table)).all(), key=repr)
            for name, table in all_tables().tables.items()
        }
