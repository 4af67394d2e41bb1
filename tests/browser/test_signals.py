"""The signal quiz and a lever frame, by touch."""

from playwright.sync_api import expect

from tests.browser.playing import STILL, paused_game, sit


def test_a_visitor_goes_from_the_chart_to_a_quiz_answer(visit, axe):
    page = visit("/signals/bnsf/", reduced_motion="reduce")
    expect(page.locator(".flashing").first).to_have_css("animation-name", "none")
    with page.expect_navigation():
        page.get_by_role("link", name="Take the quiz").tap()
    with page.expect_navigation():
        page.get_by_role("button", name="By meaning").tap()
    assert axe(page) == []
    page.locator(".choices button").first.tap()
    page.get_by_role("link", name="Next signal").tap()
    expect(page.get_by_text("question 2 of 10")).to_be_visible()


def test_a_signalman_sets_a_route_over_the_crossing(visit, axe):
    page = sit(visit, paused_game(visit, "start 5:00 am", district="wagoner"), "Wagoner", **STILL)
    page.locator("#plant-lever-2").tap()
    expect(page.get_by_text("will not move until 4")).to_be_visible()
    for number, stands in ((3, "closed"), (4, "locked"), (2, "clear")):
        page.locator(f"#plant-lever-{number}").tap()
        expect(page.locator(f"#plant-lever-{number} b")).to_have_text(stands)
    assert axe(page) == []
