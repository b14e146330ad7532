from uuid import uuid4

import pytest

from depot.home import Home


@pytest.fixture
def empty_home(request, tmp_path, monkeypatch):
    """Turns the `depot` command to a new, empty database of the given kind."""
    made = []

    def turn(kind, path=tmp_path / "new"):
        url = request.getfixturevalue("cluster").create(f"t{uuid4().hex}") if kind == "postgresql" else None
        monkeypatch.setenv("DEPOT_HOME", str(path))
        monkeypatch.setenv("DEPOT_DATABASE_URL", url or "")
        made.append(Home(path, url))
        return made[-1]

    yield turn
    for home in made:
        home.close()
