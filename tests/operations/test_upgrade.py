"""A later release is played by this one with a further migration."""

import shutil
import socket

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import inspect

from depot.common.discovery import ROOT
from depot.storage.migrate import alembic_config, stored_revision
from tests.ledger.integrity.tampering import tamper, write_history


@pytest.fixture
def later_release(stage, tmp_path, monkeypatch):
    def install(last_step="pass"):
        head = ScriptDirectory.from_config(alembic_config()).get_current_head()
        shutil.copytree(ROOT / "migrations", tmp_path / "release/migrations")
        (tmp_path / "release/migrations/versions/later.py").write_text(
            f"from alembic import op\nrevision, down_revision = 'later', '{head}'\n"
            f"def upgrade():\n    op.execute('CREATE TABLE later (id integer)')\n    {last_step}\n"
        )
        monkeypatch.setattr("depot.storage.migrate.ROOT", tmp_path / "release")

    write_history(stage)
    return install


def test_an_older_database_is_refused_then_backed_up_and_upgraded(
    home, later_release, run_depot, empty_home, tmp_path
):
    later_release()
    # The port is taken, so that a server which fails to refuse ends at once instead of serving for ever.
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for command in (["serve", "--port", taken.getsockname()[1]], ["verify"]):
            result = run_depot(*command)
            assert (result.exit_code, "then run `depot upgrade`" in result.stderr) == (2, True)
    assert run_depot("backup", tmp_path / "before").exit_code == 0
    assert stored_revision(home.engine) != "later"
    for steps in (["Upgrading: step 1 of 1"], []):
        upgraded = run_depot("upgrade")
        assert [line for line in upgraded.stderr.splitlines() if "Upgrading" in line] == steps
        assert "6 records, every seal holds" in upgraded.stdout
    assert stored_revision(home.engine) == "later"
    restored = empty_home("sqlite")
    assert run_depot("restore", tmp_path / "before").exit_code == 0
    assert stored_revision(restored.engine) == "later"


def test_an_upgrade_and_the_restore_of_an_older_backup_derive_the_tables_again(
    home, later_release, run_depot, empty_home, tmp_path
):
    later_release("op.execute('DELETE FROM terms')")
    assert run_depot("backup", tmp_path / "before").exit_code == 0
    assert "6 records, every seal holds" in run_depot("upgrade").stdout
    empty_home(home.engine.name)
    assert "6 records, every seal holds" in run_depot("restore", tmp_path / "before").stdout


def test_an_upgrade_whose_tables_cannot_be_derived_changes_nothing(home, later_release, run_depot):
    before = stored_revision(home.engine)
    later_release("op.execute('DROP TABLE terms')")
    assert run_depot("upgrade").exit_code == 2
    assert (stored_revision(home.engine), inspect(home.engine).has_table("terms")) == (before, True)


def test_an_upgrade_that_fails_changes_nothing(home, later_release, run_depot):
    before = stored_revision(home.engine)
    later_release("op.execute('DROP TABLE no_such_table')")
    assert run_depot("upgrade").exit_code == 2
    assert (stored_revision(home.engine), inspect(home.engine).has_table("later")) == (before, False)


def test_no_command_touches_a_newer_database(home, run_depot, tmp_path):
    tamper(home, "UPDATE alembic_version SET version_num = '9999'")
    for words in (["serve"], ["upgrade"], ["verify"], ["demo", "--no-serve"], ["backup", tmp_path / "copy"]):
        result = run_depot(*words)
        assert (result.exit_code, "newer release" in result.stderr) == (2, True), words


@pytest.mark.parametrize("database", ["sqlite"])
def test_a_newer_releases_backup_is_not_restored(later_release, run_depot, empty_home, tmp_path, monkeypatch):
    later_release()
    run_depot("upgrade")
    run_depot("backup", tmp_path / "copy")
    monkeypatch.setattr("depot.storage.migrate.ROOT", ROOT)
    new = empty_home("sqlite")
    assert "newer release" in run_depot("restore", tmp_path / "copy").stderr
    assert inspect(new.engine).get_table_names() == []
