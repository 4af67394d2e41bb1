import re

import pytest
from django.urls import URLResolver, get_resolver, reverse

from blockdesk.games import play
from blockdesk.games.live import live_game
from blockdesk.games.models import Game
from tests.conftest import Screen
from tests.factories import GameFactory

ELSEWHERE = {"REMOTE_ADDR": "192.0.2.7"}
NEW_GAME = {"district": "practice", "start": "9:00 am", "rate": 4}


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


def addresses(game, having):
    """Every route of every app that names a game, aimed at Ash's seat."""
    found = [
        r for r in routes(get_resolver().url_patterns) if r.startswith("games/<slug:key>") and having in r
    ]
    assert found
    for route in found:
        route = route.replace("<slug:key>", game.key).replace("<seat:seat>", "Ash")
        yield "/" + re.sub("<[^>]+>", "1", route)


def assert_kept_out(person, game, having=""):
    before = Game.objects.values("revision", "sequence").get(pk=game.pk)
    for address in addresses(game, having):
        for response in (
            person.get(address),
            person.post(address, {"ticket": "t", "line": "x", "seat": "Elm"}),
        ):
            asked_for_password = response.status_code == 302 and response.url.startswith("/password/")
            assert response.status_code in (403, 404, 405) or asked_for_password, address
    assert Game.objects.values("revision", "sequence").get(pk=game.pk) == before


def test_an_outsider_gets_nothing_from_any_route(game, signalman, outsider):
    assert_kept_out(outsider, game)


def test_nor_does_the_host_of_another_game(game, signalman, sit):
    assert_kept_out(sit(GameFactory(), "host"), game)


@pytest.mark.parametrize("who", ["Birch", "host", "watch:board"])
def test_a_seats_routes_are_for_its_holder_alone(game, signalman, sit, who):
    # The host may read any station's papers, but not sit at its desk.
    assert_kept_out(sit(game, who), game, "desk/<seat:seat>" if who == "host" else "<seat:seat>")


@pytest.mark.parametrize("who", ["Ash", "watch:board"])
def test_the_hosts_routes_are_for_the_host_alone(game, sit, who):
    person = sit(game, who)
    assert_kept_out(person, game, "/host/")
    person.seat = "host"
    assert person.say("trouble fog").status_code == 403


def test_the_big_boards_link_takes_no_seat(game, sit):
    watcher = sit(game, "watch:board")
    assert watcher.post(reverse("games:seats", args=[game.key]), {"seat": "Ash"}).status_code == 403
    assert watcher.say("trouble fog").status_code == 403


@pytest.mark.parametrize("seat", ["Ash", "Cedar", "host", "watch:board", "dispatcher"])
def test_a_socket_opens_only_on_ones_own_seat(game, signalman, neighbour, seat):
    screen = Screen(neighbour.browser)
    assert not play.open_screen(live_game(game.key), seat, screen)
    assert screen.pushes == []


def test_a_desk_shows_none_of_the_games_secrets(game, signalman):
    page = signalman.desk().text + signalman.get(reverse("games:seats", args=[game.key])).text
    assert game.host_secret not in page
    assert game.watch_secret not in page


def test_the_hosts_link_works_from_another_device_and_leaves_the_address_bar(game, outsider):
    page = outsider.get(reverse("games:host_link", args=[game.host_secret]), follow=True)
    assert page.redirect_chain == [(reverse("games:host", args=[game.key]), 302)]
    assert game.code in page.text


@pytest.mark.parametrize("path", ["/start/", "/try/"])
@pytest.mark.parametrize("origin", [ELSEWHERE, {"HTTP_X_FORWARDED_FOR": "127.0.0.1"}])
def test_games_are_started_only_at_the_serving_machine(db, client, path, origin):
    assert client.post(path, NEW_GAME, **origin).status_code == 403
    assert not Game.objects.exists()


def test_behind_a_proxy_even_loopback_needs_the_password(db, client, settings):
    settings.PUBLIC_URL, settings.HOST_PASSWORD = "http://depot.test", "lantern"
    assert client.post("/start/", NEW_GAME).status_code == 403
    assert client.post("/password/", {"password": "wrong"}).status_code == 403
    assert client.post("/password/", {"password": "lantern", "next": "//elsewhere.test/"}).url == "/"
    assert client.post("/start/", NEW_GAME).status_code == 302


def test_with_no_password_set_an_empty_one_opens_nothing(db, client):
    assert client.post("/password/", {"password": ""}, **ELSEWHERE).status_code == 403


def test_a_post_from_another_site_is_refused(game, sit):
    assert sit(game, "Ash", enforce_csrf_checks=True).say("to Birch say hello").status_code == 403


def test_pages_allow_no_inline_script(db, client):
    assert "script-src 'self';" in client.get("/")["Content-Security-Policy"]
