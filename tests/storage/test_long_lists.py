from sqlalchemy import select

from depot.reference.staff.models import Person
from depot.storage.long_lists import among, among_given


def logins(stage, condition, **given):
    return set(stage.session.scalars(select(Person.login).where(condition), given))


def test_a_list_of_any_length_finds_its_rows(stage):
    driver, duty = stage.people["driver"], stage.people["duty"]
    assert logins(stage, among(Person.id, [])) == set()
    assert logins(stage, among(Person.id, {driver.id: None})) == {"driver"}
    # This is more than either database takes as separate parameters.
    assert logins(stage, among(Person.id, [*range(10_000, 90_000), duty.id])) == {"duty"}


def test_a_statement_that_is_built_once_takes_other_values_each_time(stage):
    condition = among_given(Person.login, "wanted")
    assert logins(stage, condition, wanted=["driver", "duty"]) == {"driver", "duty"}
    assert logins(stage, condition, wanted=['", "driver', "{driver,duty}", "NULL", "admin"]) == {"admin"}
