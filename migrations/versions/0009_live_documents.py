"""Finds a locomotive's live certificates without reading its whole history."""

from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_index("ix_documents_locomotive_id_form_state", "documents", ["locomotive_id", "form", "state"])
