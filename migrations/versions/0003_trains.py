"""Trains waiting for a test, and what is known of wagons."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "known_wagons",
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("type", sa.Text(), nullable=True),
        sa.Column("axles", sa.Integer(), nullable=True),
        sa.Column("tare_t", sa.Text(), nullable=True),
        sa.Column("blocks", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_known_wagons_depot_id")),
        sa.PrimaryKeyConstraint("depot_id", "number", name=op.f("pk_known_wagons")),
    )
    op.create_table(
        "shared_tests",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("procedure", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("certificate_id", sa.Text(), nullable=True),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("changed_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_shared_tests_depot_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_shared_tests")),
    )
    op.create_index(
        op.f("ix_shared_tests_depot_id_changed_at"), "shared_tests", ["depot_id", "changed_at"], unique=False
    )
    op.create_table(
        "waiting_trains",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("number_key", sa.Text(), nullable=False),
        sa.Column("described", sa.JSON(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("changed_by", sa.Text(), nullable=False),
        sa.Column("changed_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_waiting_trains_depot_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_waiting_trains")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_waiting_trains_depot_id"), "waiting_trains", ["depot_id"], unique=False)
    op.create_table(
        "certificate_tests",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("test_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["documents.id"], name=op.f("fk_certificate_tests_document_id")
        ),
        sa.PrimaryKeyConstraint("document_id", "test_id", name=op.f("pk_certificate_tests")),
    )
    op.create_index(op.f("ix_certificate_tests_test_id"), "certificate_tests", ["test_id"], unique=False)
    op.create_table(
        "shared_test_entries",
        sa.Column("test_id", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("said", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_shared_test_entries_person_id")),
        sa.ForeignKeyConstraint(
            ["test_id"], ["shared_tests.id"], name=op.f("fk_shared_test_entries_test_id")
        ),
        sa.PrimaryKeyConstraint("test_id", "id", name=op.f("pk_shared_test_entries")),
    )
