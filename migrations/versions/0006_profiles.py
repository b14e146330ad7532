"""Sections' profiles and the depot's own locomotive data."""

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    pass
