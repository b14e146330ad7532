import pytest

from tests.proof.tampering import write_history


@pytest.fixture
def history(stage, monkeypatch):
    """Stretches are short, so that links and documents cross their borders."""
    monkeypatch.setattr("depot.proof.checking.STRETCH", 2)
    return write_history(stage)
