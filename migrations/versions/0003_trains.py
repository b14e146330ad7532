"""Trains waiting for a test, and what is known of wagons."""

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    pass
