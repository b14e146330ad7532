"""Locomotives' logs and repair books, and attachments."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "files",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("media_type", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_files")),
    )
    op.create_table(
        "series_standards",
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("series_key", sa.Text(), nullable=False),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_series_standards_depot_id")),
        sa.PrimaryKeyConstraint("depot_id", "series_key", name=op.f("pk_series_standards")),
    )
    op.create_table(
        "file_uses",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["digest"], ["files.digest"], name=op.f("fk_file_uses_digest")),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_file_uses_document_id")),
        sa.PrimaryKeyConstraint("document_id", "digest", name=op.f("pk_file_uses")),
    )
    op.create_table(
        "log_rows",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("topic", sa.Text(), nullable=False),
        sa.Column("standing", sa.Boolean(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_log_rows_document_id")),
        sa.ForeignKeyConstraint(
            ["locomotive_id"], ["locomotives.id"], name=op.f("fk_log_rows_locomotive_id")
        ),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_log_rows")),
    )
    op.create_index(op.f("ix_log_rows_locomotive_id_at"), "log_rows", ["locomotive_id", "at"], unique=False)
    op.create_index(
        op.f("ix_log_rows_locomotive_id_topic_standing_number"),
        "log_rows",
        ["locomotive_id", "topic", "standing", "number"],
        unique=False,
    )
    op.create_table(
        "mileage",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("km", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_mileage_document_id")),
        sa.ForeignKeyConstraint(["locomotive_id"], ["locomotives.id"], name=op.f("fk_mileage_locomotive_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_mileage")),
    )
    op.create_index(
        op.f("ix_mileage_locomotive_id_at_km"), "mileage", ["locomotive_id", "at", "km"], unique=False
    )
    op.create_table(
        "repairs",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("book", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_repairs_document_id")),
        sa.ForeignKeyConstraint(["locomotive_id"], ["locomotives.id"], name=op.f("fk_repairs_locomotive_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_repairs")),
    )
    op.create_index(op.f("ix_repairs_locomotive_id_book"), "repairs", ["locomotive_id", "book"], unique=False)
    op.create_table(
        "services",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("service", sa.Text(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("counted_from", sa.DateTime(), nullable=False),
        sa.Column("km_before", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_services_document_id")),
        sa.ForeignKeyConstraint(
            ["locomotive_id"], ["locomotives.id"], name=op.f("fk_services_locomotive_id")
        ),
        sa.PrimaryKeyConstraint("document_id", "service", name=op.f("pk_services")),
    )
    op.create_index(
        op.f("ix_services_locomotive_id_service_at"),
        "services",
        ["locomotive_id", "service", "at"],
        unique=False,
    )
    _refuse_changes_to_files()


def _refuse_changes_to_files() -> None:
    if op.get_bind().dialect.name != "sqlite":
        op.execute(
            "CREATE TRIGGER files_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON files "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
        return
    for verb in ("UPDATE", "DELETE"):
        op.execute(
            f"CREATE TRIGGER files_no_{verb.lower()} BEFORE {verb} ON files "
            "BEGIN SELECT RAISE(ABORT, 'rows of files never change'); END"
        )
