from playwright.sync_api import expect


def test_a_rule_is_reached_by_taps_alone_and_a_cited_part_is_brought_into_view(visit, axe):
    page = visit("/rules/")
    page.get_by_role("link", name="Cards", exact=True).click()
    assert axe(page) == []
    page.get_by_role("link", name="Three copies of a card").click()
    expect(page.get_by_role("heading", name="Rule 317(b)")).to_be_in_viewport()
    assert axe(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 390
