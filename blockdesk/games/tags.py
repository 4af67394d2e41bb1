"""Filters and tags that every template has without loading them."""

from django import template

from blockdesk.engine import clock

register = template.Library()
register.filter("railroad_time", clock.show_time)
register.filter("railroad_date", clock.show_date)
