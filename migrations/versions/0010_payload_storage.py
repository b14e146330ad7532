"""Keeps a payload in its row on PostgreSQL, packed by the quicker method: this is done under a lock."""

from alembic import op
from sqlalchemy import text

revision = "0010"
down_revision = "0009"

_HAS_LZ4 = text("SELECT 'lz4' = ANY (enumvals) FROM pg_settings WHERE name = 'default_toast_compression'")


def upgrade() -> None:
    connection = op.get_bind()
    if connection.dialect.name != "postgresql":
        return
    op.execute("ALTER TABLE records ALTER payload SET STORAGE MAIN")
    if connection.scalar(_HAS_LZ4):
        op.execute("ALTER TABLE records ALTER payload SET COMPRESSION lz4")
