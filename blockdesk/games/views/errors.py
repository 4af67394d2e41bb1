"""Pages that say what went wrong and what to do next."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def problem(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    """A whole page, or only the notice when a desk asked."""
    name = "games/problem.html#notice" if "HX-Request" in request.headers else "games/problem.html"
    return render(request, name, {"title": title, "advice": advice}, status=status)


def cannot_save(request: HttpRequest) -> HttpResponse:
    advice = (
        "The server's disk may be full, or its database out of reach. Everything before this is safe. "
        "Tell the host, then try again."
    )
    return problem(request, 503, "That could not be saved", advice)


def too_fast(request: HttpRequest) -> HttpResponse:
    response = problem(request, 429, "Too many tries", "Wait a minute, then try again.")
    response["Retry-After"] = "60"
    return response


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = "Load the page again and repeat what you did. Blockdesk needs cookies to know your seat."
    return problem(request, 403, "That page was out of date", advice)
