"""Route sheets and crew books."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "crew_norms",
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_crew_norms_depot_id")),
        sa.PrimaryKeyConstraint("depot_id", name=op.f("pk_crew_norms")),
    )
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
    op.create_table(
        "admissions",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("section_id", sa.Integer(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("until", sa.Date(), nullable=False),
        sa.Column("withdrawn", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_admissions_document_id")),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_admissions_person_id")),
        sa.ForeignKeyConstraint(["section_id"], ["sections.id"], name=op.f("fk_admissions_section_id")),
        sa.PrimaryKeyConstraint("document_id", "section_id", name=op.f("pk_admissions")),
    )
    op.create_index(
        op.f("ix_admissions_person_id_section_id_number"),
        "admissions",
        ["person_id", "section_id", "number"],
        unique=False,
    )
    op.create_table(
        "crew_book_lines",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("book", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id"], ["documents.id"], name=op.f("fk_crew_book_lines_document_id")
        ),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_crew_book_lines_person_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_crew_book_lines")),
    )
    op.create_index(
        op.f("ix_crew_book_lines_person_id_book_number"),
        "crew_book_lines",
        ["person_id", "book", "number"],
        unique=False,
    )
    op.create_index(
        op.f("ix_crew_book_lines_state_person_id"), "crew_book_lines", ["state", "person_id"], unique=False
    )
    op.create_table(
        "route_sheets",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("depot_id", sa.Integer(), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("locomotive_id", sa.Integer(), nullable=False),
        sa.Column("driver_id", sa.Integer(), nullable=False),
        sa.Column("section_id", sa.Integer(), nullable=False),
        sa.Column("reported_at", sa.DateTime(), nullable=False),
        sa.Column("departed_at", sa.DateTime(), nullable=True),
        sa.Column("arrived_at", sa.DateTime(), nullable=True),
        sa.Column("ended_at", sa.DateTime(), nullable=True),
        sa.Column("train_number", sa.Text(), nullable=True),
        sa.Column("certificate_id", sa.Text(), nullable=True),
        sa.Column("km", sa.Double(), nullable=True),
        sa.Column("gross_tkm", sa.Double(), nullable=True),
        sa.Column("used", sa.Double(), nullable=True),
        sa.Column("norm", sa.Double(), nullable=True),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("density", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["depot_id"], ["depots.id"], name=op.f("fk_route_sheets_depot_id")),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_route_sheets_document_id")),
        sa.ForeignKeyConstraint(["driver_id"], ["people.id"], name=op.f("fk_route_sheets_driver_id")),
        sa.ForeignKeyConstraint(
            ["locomotive_id"], ["locomotives.id"], name=op.f("fk_route_sheets_locomotive_id")
        ),
        sa.ForeignKeyConstraint(["section_id"], ["sections.id"], name=op.f("fk_route_sheets_section_id")),
        sa.PrimaryKeyConstraint("document_id", name=op.f("pk_route_sheets")),
        sa.UniqueConstraint("depot_id", "serial", name=op.f("uq_route_sheets_depot_id_serial")),
    )
    op.create_index(
        op.f("ix_route_sheets_depot_id_state_reported_at"),
        "route_sheets",
        ["depot_id", "state", "reported_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_route_sheets_locomotive_id_reported_at"),
        "route_sheets",
        ["locomotive_id", "reported_at"],
        unique=False,
    )
    op.create_table(
        "shifts",
        sa.Column("document_id", sa.Text(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("ended_at", sa.DateTime(), nullable=True),
        sa.Column("work_min", sa.Integer(), nullable=True),
        sa.Column("rests_away", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_shifts_document_id")),
        sa.ForeignKeyConstraint(["person_id"], ["people.id"], name=op.f("fk_shifts_person_id")),
        sa.PrimaryKeyConstraint("document_id", "person_id", name=op.f("pk_shifts")),
    )
    op.create_index(
        op.f("ix_shifts_person_id_started_at"), "shifts", ["person_id", "started_at"], unique=False
    )
