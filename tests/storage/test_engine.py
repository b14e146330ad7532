"""Transactions, locks and lost connections behave alike on both databases."""

import pytest
from sqlalchemy import select, text, update
from sqlalchemy.exc import OperationalError

from depot.ledger.locking import lock_chain
from depot.ledger.models import Chain
from depot.ledger.search.finder import Search, find_documents
from depot.reference.network.models import Depot
from depot.storage.snapshot import snapshot

on_postgresql = pytest.mark.parametrize("database", ["postgresql"])


def rename(session, name):
    session.execute(update(Depot).where(Depot.id == 1).values(name=name))


def name_in(session):
    return session.scalar(select(Depot.name).where(Depot.id == 1))


def test_a_write_after_a_read_is_rolled_back(home):
    with home.session() as session:
        before = name_in(session)
        rename(session, "Другое")
        assert name_in(session) == "Другое"
        session.rollback()
        assert name_in(session) == before


def test_a_snapshot_holds_on_a_connection_that_has_only_read(home):
    with home.session() as session:
        before = name_in(session)
    with snapshot(home.engine) as frozen, home.session() as session:
        assert name_in(frozen) == before
        rename(session, "Другое")
        session.commit()
        assert name_in(frozen) == before


@on_postgresql
def test_the_chain_stays_locked_until_the_transaction_ends(home):
    with home.session() as first, home.session() as second:
        lock_chain(first, 1)
        with pytest.raises(OperationalError, match="lock"):
            second.execute(select(Chain).with_for_update(nowait=True))


@on_postgresql
def test_a_connection_that_died_while_idle_is_replaced_unnoticed(home):
    with home.session() as other:
        before = name_in(other)
        with home.session() as session:
            process = session.scalar(text("SELECT pg_backend_pid()"))
        assert other.scalar(text("SELECT pg_terminate_backend(:process, 5000)"), {"process": process})
        with home.session() as session:
            assert name_in(session) == before


@on_postgresql
def test_statements_stay_prepared_from_one_page_to_the_next(home):
    for _ in range(8):
        with home.session() as session:
            name_in(session)
    with home.session() as session:
        prepared = session.scalars(text("SELECT statement FROM pg_prepared_statements")).all()
    assert any("depots.name" in each for each in prepared)


@on_postgresql
def test_a_search_leaves_the_planner_as_it_found_it(stage):
    find_documents(stage.session, stage.people["auditor"], Search(train="2104"))
    assert stage.session.scalar(text("SELECT current_setting('enable_bitmapscan')")) == "on"
