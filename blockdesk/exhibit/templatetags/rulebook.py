"""Links into the rule book."""

import re

from django import template
from django.urls import reverse
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from blockdesk.engine.rulebook import find_rule

register = template.Library()

_NUMBER = r"(?:D-)?\d{2,3}(?:\([a-d]\))?"
_CITATION = re.compile(rf"\bRules? {_NUMBER}(?:(?:, | and | to | or ){_NUMBER})*")


@register.filter
def rule_url(number: str) -> str:
    return reverse("exhibit:rule", args=[number if number[0].isdigit() else number.replace(" ", "-")])


@register.filter
def rule_links(text: str) -> SafeString:
    """The text, escaped, with each "Rule 317(a)" in it made a link."""
    return mark_safe(_CITATION.sub(lambda cited: re.sub(_NUMBER, _link, cited[0]), escape(text)))


def _link(number: re.Match[str]) -> str:
    rule = find_rule(number[0])
    return format_html('<a href="{}">{}</a>', rule_url(rule.number), number[0]) if rule else number[0]
