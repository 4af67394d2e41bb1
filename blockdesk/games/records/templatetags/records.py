"""Citing the rule book from a report or a debrief."""

from collections.abc import Sequence
from urllib.parse import quote

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from blockdesk.engine.rulebook import find_rule

register = template.Library()


@register.filter
def cited(numbers: Sequence[str]) -> SafeString:
    return format_html_join(", ", "{}", ((_link(number),) for number in numbers))


@register.filter
def asks(numbers: Sequence[str]) -> str:
    """What the most particular of these rules asks."""
    return next((rule.asks for rule in map(find_rule, numbers) if rule), "")


def _link(number: str) -> str:
    name = number if number.startswith("Form") else f"Rule {number}"
    if (rule := find_rule(number)) is None:
        return name
    return format_html('<a href="/rules/{}/">{}</a>', quote(rule.number.replace("Form ", "Form-")), name)
