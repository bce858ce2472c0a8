"""The site as a student uses it."""

import re

import pytest

from numexam.web.addresses import MockExam, Variant
from numexam.web.exercises import exercise_of
from numexam.web.mock_exams import variants
from tests.browser import browser, page  # noqa: F401

LU = Variant("lu", "easy", "1")
NEWTON = Variant("newton", "easy", "1")


@pytest.fixture
def tab(page):  # noqa: F811
    page.emulate_media(reduced_motion="reduce")
    page.on("dialog", lambda dialog: dialog.accept())
    return page


@pytest.fixture
def expect(tab):
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    return expect


def cells(answer):
    return re.sub(r"[\[\]]", "", answer).split(", ")


def fill(sheet, answers):
    for part, answer in answers.items():
        fields = sheet.locator(f'[data-part="{part}"] input').all()
        for field, text in zip(fields, cells(answer) if fields[1:] else [answer], strict=True):
            field.fill(text)


def test_from_the_start_page_to_another_exercise(tab, url, expect):
    tab.goto(url)
    tab.get_by_label("Hard").check()
    tab.get_by_role("button", name="Bisection").click()
    expect(tab).to_have_url(re.compile("/practice/bisection/hard/"))
    first = tab.url
    tab.get_by_role("link", name="Another like this").click()
    expect(tab).not_to_have_url(first)
    assert "/practice/bisection/hard/" in tab.url
    tab.goto(url)
    expect(tab.get_by_label("Hard")).to_be_checked()


def test_typing_is_read_back_and_kept(tab, url, expect):
    tab.goto(url + NEWTON.path)
    field, reading = tab.get_by_label("Answer to 1a"), tab.locator(".reading").first
    field.fill("<b>(x")
    expect(reading).to_contain_text("at character")
    field.fill("x^2/3")
    expect(reading.locator("mfrac msup")).to_be_visible()
    tab.reload()
    expect(field).to_have_value("x^2/3")


def test_a_matrix_is_answered_and_checked_by_keyboard_alone(tab, url, expect):
    tab.goto(url + LU.path)
    while tab.evaluate("document.activeElement.ariaLabel") != "1a, row 1, column 1":
        tab.keyboard.press("Tab")
    for cell in cells(exercise_of(LU).answers["L"]):
        tab.keyboard.type(f"{cell}\n")
    expect(tab.get_by_role("status")).to_contain_text("Part a: Correct")
    expect(tab.locator(".verdict:visible")).to_have_count(1)
    tab.keyboard.press("ArrowUp")
    tab.keyboard.type("7")
    expect(tab.get_by_label("1a, row 2, column 3")).to_have_value("7")
    expect(tab.locator(".verdict:visible")).to_have_count(0)


def test_a_grid_takes_gaps_decimal_commas_and_a_whole_list(tab, url, expect):
    tab.goto(url + LU.path)
    part = tab.locator('[data-part="x"]')
    part.get_by_label("entry 2").fill("1,5")
    expect(part.locator(".line")).to_have_text("(?,1.5,?)")
    part.get_by_label("entry 2").fill("")
    part.get_by_label("entry 1").fill(exercise_of(LU).answers["x"])
    part.get_by_role("button").click()
    expect(part.locator(".verdict strong")).to_have_text("Correct")


def test_a_slip_is_named_followed_through_and_remembered(tab, url, expect):
    tab.goto(url + LU.path)
    fill(tab, next(each for each in exercise_of(LU).mistakes if each.part == "L").answers)
    tab.get_by_role("button", name="Check all").click()
    expect(tab.locator('[data-part="L"] .verdict')).to_contain_text("multipliers")
    expect(tab.locator('[data-part="L"] [aria-invalid="true"]').first).to_be_visible()
    expect(tab.locator('[data-part="x"] .verdict')).to_contain_text("Follows through")
    points, most = map(float, re.findall(r"[\d.]+", tab.locator(".total").inner_text()))
    fill(tab, exercise_of(LU).answers)
    tab.get_by_role("button", name="Check all").click()
    expect(tab.locator(".total")).to_have_text(f"{most:g} of {most:g} points")

    tab.goto(url + NEWTON.path)
    fill(tab, exercise_of(NEWTON).answers)
    tab.get_by_role("button", name="Check all").click()
    expect(tab.locator(".total")).not_to_be_empty()
    tab.goto(url)
    expect(tab.locator('[value="newton"] .share')).to_have_text("100%")
    expect(tab.locator("#suggestion")).to_contain_text(f"Linear systems, at {100 * points / most:.0f}%")
    tab.get_by_role("button", name="Forget my progress").click()
    expect(tab.locator("#suggestion")).to_be_hidden()


def test_the_solution_comes_step_by_step(tab, url, expect):
    tab.goto(url + NEWTON.path)
    tab.get_by_role("link", name="Show the solution").click()
    expect(tab.locator(".step")).to_have_count(1)
    tab.get_by_role("button", name="Next step").click()
    expect(tab.locator(".step").nth(1)).to_be_focused()
    tab.get_by_role("button", name="Show all steps").click()
    expect(tab.locator(".step svg")).to_be_visible()
    expect(tab.get_by_role("button", name="Next step")).to_be_hidden()


def test_a_mock_exam_is_marked_only_at_its_end(tab, url, expect):
    tab.goto(url + "exam")
    tab.get_by_label("Linear systems").check()
    tab.get_by_label("Minutes").fill("30")
    tab.get_by_role("button", name="Make my exam").click()
    expect(tab.get_by_role("timer")).to_have_text("30 min left")
    assert "topic=linear-systems" in tab.url

    exam = MockExam.read("1", ["linear-systems"], "30", "easy")
    tab.goto(url + exam.address())
    points = [sum(part.points for part in exercise_of(each).questions) for each in variants(exam)]
    fill(tab.locator(".worksheet").first, exercise_of(variants(exam)[0]).answers)
    expect(tab.get_by_role("button", name="Check")).to_have_count(0)
    tab.get_by_role("button", name="Finish and mark").click()
    for _ in range(2):
        expect(tab.locator("#result")).to_be_visible()
        expect(tab.locator("#result")).to_contain_text(f"You scored {points[0]} of {sum(points)} points")
        tab.reload()


def test_an_own_problem_is_mended_and_solved(tab, url, expect):
    tab.goto(url + "solve")
    tab.get_by_role("link", name="Gaussian elimination").click()
    tab.get_by_label("Matrix").fill("[[2, 1],\n[4, q]]")
    tab.get_by_label("Right side").fill("[5, 19]")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("alert")).to_contain_text("Row 2: entry 2")
    tab.get_by_label("Matrix").fill("[[2, 1],\n[4, 5]]")
    tab.get_by_role("button", name="Solve").click()
    expect(tab.locator(".nx-result:visible").last).to_contain_text("(1,3)")


def test_a_lost_connection_is_explained(tab, url, expect):
    tab.goto(url + NEWTON.path)
    tab.context.set_offline(True)
    tab.get_by_role("button", name="Check all").click()
    expect(tab.get_by_role("alert")).to_contain_text("cannot be reached")


def test_damaged_storage_does_no_harm(tab, url, expect):
    tab.goto(url)
    for stored in ("{", '{"lu": {"tries": {"a": {"L": null}}}, "start": 1}'):
        for shelf in ("progress", "settings"):
            tab.evaluate(
                "([key, text]) => localStorage.setItem(key, text)", [f"numexam.site.1.{shelf}", stored]
            )
        tab.reload()
        expect(tab.locator("#suggestion")).to_be_hidden()


def test_wide_content_fits_a_phone_and_every_field_has_a_name(tab, url):
    tab.set_viewport_size({"width": 340, "height": 700})
    wide = ["practice/hermite/hard/1", "practice/ieee-encode/hard/1/solution", "solve/runge-kutta?level=hard"]
    for path in ["", "exam", *wide]:
        tab.goto(url + path)
        assert tab.evaluate("document.documentElement.scrollWidth") == 340, path
        fields = tab.locator("input, select, textarea")
        assert fields.evaluate_all("(all) => all.every((field) => field.ariaLabel || field.labels.length)")


def test_a_matrix_keeps_its_brackets_without_a_maths_font(tab, url, expect):
    def without_maths_font(route):
        route.fulfill(content_type="text/css", body=route.fetch().text() + "math { font-family: monospace }")

    tab.route("**/site.css", without_maths_font)
    tab.goto(url + LU.path)
    expect(tab.locator(".opens-round.closes-round:visible").first).to_have_css("border-left-width", "1px")
