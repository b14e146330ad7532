from playwright.sync_api import expect


def test_the_engineer_types_a_profile_and_runs_a_multiple_unit_over_it_at_night(tablet):
    page = tablet("engineer", color_scheme="dark")
    page.get_by_role("link", name="Профили").tap()
    page.get_by_role("link", name="Примерная — Макетная").tap()
    page.get_by_role("link", name="Ввести вручную").tap()
    page.wait_for_url("**/edit")  # Until it has loaded, its script cannot add a row.
    page.get_by_role("button", name="Добавить элемент").tap()
    for row, (length, grade) in enumerate((("40000", "2,5"), ("6000", "-4"))):
        page.fill(f"[name=elements-{row}-length_m]", length)
        page.fill(f"[name=elements-{row}-grade_permille]", grade)
    page.get_by_role("button", name="Сохранить").tap()
    expect(page.get_by_role("img", name="Профиль")).to_contain_text("Макетная")

    page.goto("/traction/run")
    page.select_option("[name=series]", "ЭР9")
    expect(page.locator("[name=wagons-0-count]")).to_be_hidden()
    for name, value in {"cars": "10", "motor_cars": "5", "unit_mass_t": "557"}.items():
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="Рассчитать").tap()
    chart = page.get_by_role("img", name="Кривые скорости и времени")
    expect(chart).to_be_visible()
    ink = page.evaluate("getComputedStyle(document.body).color")
    expect(chart.locator("text").first).to_have_css("fill", ink)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
