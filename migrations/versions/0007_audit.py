"""What the audit keeps beside the records."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "certificates",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("driver_id", sa.Integer(), nullable=False),
        sa.Column("issued_at", sa.DateTime(), nullable=False),
        sa.Column("train_number", sa.Text(), nullable=False),
        sa.Column("longest_stand_min", sa.Integer(), nullable=False),
        sa.Column("retest_after", sa.DateTime(), nullable=False),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("weight_t", sa.Double(), nullable=False),
        sa.Column("axles", sa.Integer(), nullable=False),
        sa.Column("required_tf", sa.Integer(), nullable=False),
        sa.Column("actual_tf", sa.Double(), nullable=False),
        sa.Column("speed_kmh", sa.Integer(), nullable=True),
        sa.Column("causes", sa.Text(), nullable=False),
        sa.Column("ready_at", sa.DateTime(), nullable=True),
        sa.Column("ended_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_certificates_depot_id")),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_certificates_document_id")),
        sa.ForeignKeyConstraint(["driver_id"], ["people.id"], name=op.f("fk_certificates_driver_id")),
        sa.ForeignKeyConstraint(
            ["locomotive_id"], ["locomotives.id"], name=op.f("fk_certificates_locomotive_id")
        ),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_certificates")),
    )
    op.create_index(
        op.f("ix_certificates_depot_id_issued_at"), "certificates", ["depot_id", "issued_at"], unique=False
    )
    op.create_index(
        op.f("ix_certificates_locomotive_id_issued_at"),
        "certificates",
        ["locomotive_id", "issued_at"],
        unique=False,
    )
    op.create_table(
        "reviews",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("subject_id", sa.Text(), nullable=False),
        sa.Column("lapse", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_reviews_document_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_reviews")),
    )
    op.create_index(op.f("ix_reviews_subject_id"), "reviews", ["subject_id"], unique=False)
    op.create_table(
        "runs",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("certificate_id", sa.Text(), nullable=True),
        sa.Column("train_number", sa.Text(), nullable=False),
        sa.Column("weight_t", sa.Double(), nullable=False),
        sa.Column("axles", sa.Integer(), nullable=True),
        sa.Column("train_changed", sa.Boolean(), nullable=False),
        sa.Column("departed_at", sa.DateTime(), nullable=False),
        sa.Column("certified_until", sa.DateTime(), nullable=False),
        sa.Column("fastest_kmh", sa.Double(), nullable=False),
        sa.Column("longest_stand_min", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_runs_document_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_runs")),
    )
    op.create_index(op.f("ix_runs_certificate_id"), "runs", ["certificate_id"], unique=False)
    op.create_index(op.f("ix_events_depot_id_kind_id"), "events", ["depot_id", "kind", "id"])
    op.create_index(op.f("ix_events_depot_id_at"), "events", ["depot_id", "at"])
    op.create_index(op.f("ix_events_actor_id_id"), "events", ["actor_id", "id"])
