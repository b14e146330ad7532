"""Every route against every role. The table is in tests/forms/access, one file for each blueprint."""

import tomllib
from pathlib import Path
from uuid import uuid4

import pytest
from werkzeug.routing import AnyConverter, IntegerConverter

from depot.staff.roles import Role
from depot.staff.tokens import issue_token

TABLE = {
    f"{path.stem}.{view}": who
    for path in Path(__file__).with_name("access").glob("*.toml")
    for view, who in tomllib.loads(path.read_text()).items()
}


@pytest.fixture
def database():
    return "sqlite"


def calls(app):
    """Each route's endpoint, method and address. The ids in it name nothing."""
    for rule in app.url_map.iter_rules():
        values = {name: _sample(converter) for name, converter in rule._converters.items()}
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
            if rule.endpoint not in ("static", "auth.sign_out"):
                yield rule.endpoint, method, rule.build(values)[1]


def _sample(converter):
    if isinstance(converter, AnyConverter):
        return max(converter.items)
    return 999_999 if isinstance(converter, IntegerConverter) else str(uuid4())


def call(visitor, method, address, **options):
    if method == "POST" and not address.startswith("/api/"):
        return visitor.post(address, **options)
    return visitor.client.open(address, method=method, **options)


def test_the_table_names_every_route(app):
    assert set(TABLE) == set(app.view_functions) - {"static"}


def test_a_stranger_reaches_only_public_routes(app, visit):
    for endpoint, method, address in calls(app):
        response = call(visit(), method, address)
        turned_away = response.status_code == 401 or (response.location or "").startswith("/sign-in?next=")
        assert turned_away == (TABLE[endpoint] != "public"), (method, address)


@pytest.mark.parametrize("role", Role)
def test_a_role_reaches_only_what_the_table_grants(app, stage, visit, role):
    login = next(login for login, person in stage.people.items() if person.role == role)
    headers = {"Authorization": f"Bearer {issue_token(stage.session, stage.people[login])}"}
    stage.session.commit()
    visitor = visit(login)
    for endpoint, method, address in calls(app):
        with call(visitor, method, address, headers=headers) as response:
            granted = TABLE[endpoint] in ("public", "signed_in") or role in TABLE[endpoint]
            assert (response.status_code != 403) == granted, (method, address)
            assert response.status_code != 401, (method, address)
            assert response.status_code < 500, (method, address)


@pytest.mark.parametrize("role", Role)
def test_each_role_lands_on_a_page_of_its_own_work(stage, visit, role):
    login = next(login for login, person in stage.people.items() if person.role == role)
    assert stage.people[login].name in visit(login).text("/")
