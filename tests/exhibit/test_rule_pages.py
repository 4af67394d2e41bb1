import re

import pytest

from blockdesk.engine.rulebook import all_rules
from blockdesk.exhibit.templatetags.rulebook import rule_links, rule_url


def test_every_rule_has_a_page_linked_from_the_contents(client):
    contents = client.get("/rules/").text
    for rule in all_rules():
        assert f'href="{rule_url(rule.number)}"' in contents
        page = client.get(rule_url(rule.number))
        assert page.status_code == 200
        assert f">{rule.citation}</span>" in page.text


def test_lettered_parts_share_their_rules_page(client):
    page = client.get("/rules/317/").text
    assert re.findall(r'<section id="(\w+)"', page) == ["317", "317a", "317b", "317c", "317d"]
    assert "Our reading" in page
    assert "autofocus" not in page


@pytest.mark.parametrize(("number", "anchor"), [("317(a)", "317a"), ("501AA", "501-aa"), ("512(c)", "512c")])
def test_the_address_of_a_part_turns_to_that_part(client, number, anchor):
    assert re.findall(r'id="([\w-]+)"[^>]*autofocus', client.get(f"/rules/{number}/").text) == [anchor]


def test_an_unknown_rule_says_so_and_offers_the_search(client):
    page = client.get("/rules/<b>318/")
    assert page.status_code == 404
    assert "no rule “&lt;b&gt;318”" in page.text
    assert 'role="search"' in page.text


def test_a_subject_or_a_word_narrows_the_contents(client):
    for query in ({"topic": "trouble"}, {"q": "markers"}):
        page = client.get("/rules/", query).text
        assert 'href="/rules/323/"' in page
        assert 'href="/rules/341/"' not in page


def test_a_search_for_nonsense_stays_text(client):
    page = client.get("/rules/", {"q": '"><script>(\x00', "topic": "nothing"}).text
    assert "Nothing in the book" in page
    assert "<script>" not in page


def test_citations_become_links_and_nothing_else_does():
    assert (
        rule_links("<i> No 71, Rules 329 or 318")
        == '&lt;i&gt; No 71, Rules <a href="/rules/329/">329</a> or 318'
    )
