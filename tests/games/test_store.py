from blockdesk.engine.clock import HOUR
from blockdesk.games import store
from blockdesk.games.live import HELD, live_game
from blockdesk.games.models import Game
from blockdesk.games.registry import PAPERWORK
from tests.factories import GameFactory


def run(game, hours):
    live = live_game(game.key)
    for _ in range(hours * 4):
        with live.changing():
            live.world.advance(live.world.now + HOUR // 4)
    return Game.objects.get(pk=game.pk)


def log(game):
    return list(store.entries(game))


def paperwork(game):
    def kept(model):
        names = [f.name for f in model._meta.fields if not (f.primary_key or f.is_relation)]
        return sorted(map(repr, model.objects.filter(game=game).values_list(*names)))

    return {model.__name__: kept(model) for model in PAPERWORK.models}


def test_a_game_restarted_every_hour_has_the_same_log_as_one_left_alone(game):
    restarted = GameFactory()
    for _ in range(4):
        HELD.pop(restarted.key)
        restarted = run(restarted, 1)
    assert log(restarted) == log(run(game, 4))
    assert restarted.snapshots.exists()


def test_a_snapshot_that_cannot_be_read_is_passed_over_for_the_log(game):
    game = run(game, 3)
    expected = store.world_at(game).state
    assert game.snapshots.update(data=b"not a snapshot")
    assert store.world_at(game).state == expected


def test_any_earlier_moment_can_be_had(game):
    then = run(game, 1)
    expected = store.world_at(then).state
    assert store.world_at(run(game, 3), then.sequence).state == expected


def test_paperwork_equals_a_rebuild_from_the_log(game):
    game = run(game, 2)
    written = paperwork(game)
    assert store.rebuild_paperwork(game).sequence == game.sequence
    assert paperwork(game) == written


def test_a_log_from_a_later_release_is_refused_in_words(game, host):
    game.log.update(format=99)
    HELD.clear()
    assert "saved by a later Blockdesk" in host.desk().text
