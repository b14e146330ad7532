"""Route sheets and crew books."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "section_stations",
        sa.Column("section_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("km", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["section_id"], ["sections.id"], name=op.f("fk_section_stations_section_id")),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name=op.f("fk_section_stations_station_id")),
        sa.PrimaryKeyConstraint("section_id", "position", name=op.f("pk_section_stations")),
    )
