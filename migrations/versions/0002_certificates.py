"""Who holds each brake certificate."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "certificate_holders",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("driver_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["documents.id"], name=op.f("fk_certificate_holders_document_id")
        ),
        sa.ForeignKeyConstraint(["driver_id"], ["people.id"], name=op.f("fk_certificate_holders_driver_id")),
        sa.PrimaryKeyConstraint("document_id", "driver_id", name=op.f("pk_certificate_holders")),
    )
    op.create_index(
        op.f("ix_certificate_holders_driver_id"), "certificate_holders", ["driver_id"], unique=False
    )
