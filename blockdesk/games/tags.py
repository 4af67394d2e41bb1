"""Filters and tags that every template has without loading them."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from blockdesk.engine import clock

register = template.Library()
register.filter("railroad_time", clock.show_time)
register.filter("railroad_date", clock.show_date)


@register.simple_tag(takes_context=True)
def panel(context: template.Context, name: str, classes: str = "") -> SafeString:
    """The place on a page where a registered panel is shown and kept live."""
    return format_html('<div id="panel-{}" class="{}">{}</div>', name, classes, context["panels"][name])


@register.simple_tag
def act(*words: object) -> SafeString:
    """The attributes that make a button play these words, as a line of drill, for the page's seat."""
    return format_html('form="act" name="line" value="{}"', " ".join(map(str, words)))
