"""Finding rules and definitions by the words in them."""

import re
from collections.abc import Iterable

from blockdesk.engine.rulebook import Definition, Rule, all_rules, find_rule, terms


def matching_rules(query: str) -> list[Rule]:
    """The rule cited, and those that hold every word. An empty query matches all."""
    cited = find_rule(query)
    return [r for r in all_rules() if (cited and r.parent == cited.parent) or _holds(_passages(r), query)]


def matching_definitions(query: str) -> list[Definition]:
    return [entry for entry in terms().definitions if _holds((entry.term, entry.meaning), query)]


def _passages(rule: Rule) -> list[str]:
    aspects = [f"{aspect.name} {aspect.indication}" for aspect in rule.aspects]
    return [rule.citation, rule.title, rule.asks, *rule.account, *rule.readings, *rule.examples, *aspects]


def _holds(passages: Iterable[str], query: str) -> bool:
    text = " ".join(passages).casefold()
    return all(re.search(rf"(?<!\w){re.escape(word)}", text) for word in query.casefold().split())
