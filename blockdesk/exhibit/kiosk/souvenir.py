"""A train order to take home. The visitor's name is written on it by the page, and never sent here."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from blockdesk.engine.clock import HOUR, MINUTE, show_date, show_time
from blockdesk.engine.district import District
from blockdesk.engine.orders.blank import Blank
from blockdesk.exhibit.kiosk import options

MADE_COMPLETE = 15 * HOUR + 2 * MINUTE
ENGINES = (1201, 1302)


@require_safe
@never_cache
def souvenir(request: HttpRequest, kiosk: bool = False) -> HttpResponse:
    chosen = options.load()
    context = {"blank": order_on(chosen.find_district()), "options": chosen, "kiosk": kiosk}
    return render(request, "exhibit/kiosk/souvenir.html", context)


def order_on(district: District) -> Blank:
    """An extra's running order, with a meet if the line has a siding for one."""
    first, *between, last = district.stations
    text = f"Eng {ENGINES[0]} run extra {first.name} to {last.name}"
    if sidings := [station for station in between if station.siding]:
        other = f"Extra {ENGINES[1]} {district.directions[1].title()}"
        text += f" and meet {other} at {sidings[len(sidings) // 2].name}"
    return Blank(
        railroad=district.railroad,
        number=29,
        date=show_date(MADE_COMPLETE),
        to=f"C & E Eng {ENGINES[0]}",
        at=first.name,
        text=text,
        initials=district.trainmaster,
        complete=show_time(MADE_COMPLETE),
    )
