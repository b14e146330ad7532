"""Sections' profiles and the depot's own locomotive data."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "own_series",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("motor_car", sa.Boolean(), nullable=False),
        sa.Column("figures", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_own_series_depot_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_own_series")),
        sa.UniqueConstraint("depot_id", "key", name=op.f("uq_own_series_depot_id_key")),
    )
    op.create_index(op.f("ix_own_series_depot_id"), "own_series", ["depot_id"], unique=False)
    op.create_table(
        "section_profiles",
        sa.Column("section_id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("changed_at", sa.DateTime(), nullable=False),
        sa.Column("details", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["section_id"], ["sections.id"], name=op.f("fk_section_profiles_section_id")),
        sa.PrimaryKeyConstraint("section_id", name=op.f("pk_section_profiles")),
    )
