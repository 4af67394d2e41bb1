"""Pages that say what went wrong and what to do next."""

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def problem(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    """A whole page, or only the notice when a desk asked."""
    name = "games/problem.html#notice" if "HX-Request" in request.headers else "games/problem.html"
    response = render(request, name, {"title": title, "advice": advice}, status=status)
    response["Blockdesk-Outcome"] = "failed"
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        advice = (
            "Use the address that Blockdesk printed. Whoever runs it can add this name to "
            "BLOCKDESK_ALLOWED_HOSTS."
        )
        return problem(request, 400, "Blockdesk does not go by that name", advice)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return problem(request, 413, "That is too much to send at once", "Go back, and send less.")
    return problem(request, 400, "That request could not be read", "Go back, and try again.")


def not_yours(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = (
        "It belongs to another browser, or the host has freed it. Join with the game's code to take a seat."
    )
    return problem(request, 403, "That seat or game is not yours", advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return problem(request, 404, "No such page", "The address may be mistyped, or the game deleted.")


def broken(request: HttpRequest) -> HttpResponse:
    advice = "What you just did was not saved; everything before it was. The server's window has the details."
    return problem(request, 500, "Blockdesk has a fault", advice)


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
