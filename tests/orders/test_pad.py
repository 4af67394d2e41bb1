import pytest
from django.urls import reverse
from msgspec.structs import replace

from blockdesk.engine.clock import read_time
from blockdesk.engine.district_file import shipped_district
from blockdesk.sim.setup import Setup
from tests.factories import GameFactory


def run_two_extras(dispatcher, pad):
    assert dispatcher.say("call eng 99 at Ash").accepted and dispatcher.say("call eng 100 at Elm").accepted
    pad.post().tap("extra", "Eng 99", "Elm", "one way").send()
    return pad.tap("extra", "Eng 100", "Ash", "one way")


def test_a_meet_is_addressed_to_the_superior_train_first(pad):
    pad.tap("meet", "No 61", "No 62", "Birch")
    assert pad.line == "order 19 to No 62 at Ash, No 61 at Elm: No 61 meet No 62 at Birch"
    assert "No 61 takes the siding at Birch, and No 62 holds the main track" in pad.page.words
    pad.send()


def test_a_train_is_offered_only_opposing_trains_and_stations_on_both_runs(pad):
    assert set(pad.tap("meet", "No 63").choices) == {"No 62", "No 64", "No 92", "No 4", "No 2"}
    assert pad.tap("No 62").choices == ["Birch", "Ash"]


def test_stations_that_a_train_has_passed_are_not_offered(game, dispatcher, pad, run):
    dispatcher.look()
    run(game, 35)
    assert pad.tap("late", "No 62", "20").choices == ["Cedar", "Dogwood"]


def test_the_middle_order_is_offered_and_added_only_when_asked_for(pad):
    assert "Opr" not in pad.tap("meet", "No 61", "No 62", "Birch").line
    assert "No 61 at Elm, Opr at Birch:" in pad.tap("middle Birch").line
    assert "Opr" not in pad.tap("drop Opr at Birch").line


def test_an_address_can_be_moved_and_the_rules_warn_of_it(pad):
    pad.tap("meet", "No 61", "No 62", "Birch", "address", "No 62", "Birch", "form-31")
    assert pad.line.startswith("order 31 to No 62 at Birch, No 61 at Elm:")
    assert "Mind: No 62 is restricted at Birch" in pad.page.words


def test_a_second_meeting_point_is_written_as_instead_of(pad):
    pad.tap("meet", "No 61", "No 62", "Birch").send()
    assert "Birch" not in pad.tap("meet", "No 61", "No 62").choices
    assert pad.tap("Cedar").line.endswith("No 61 meet No 62 at Cedar instead of Birch")


def test_a_lap_is_shown_before_sending_and_two_taps_mend_it(dispatcher, pad):
    run_two_extras(dispatcher, pad)
    assert "This would be refused. That is a lap." in pad.page.words
    pad.tap("meet|Extra 100 West|Extra 99 East", "Cedar")
    assert "refused" not in pad.page.words
    assert pad.line.endswith("Eng 100 run extra Elm to Ash and meet Extra 99 East at Cedar")
    pad.send()


def test_unassisted_the_pad_gives_no_hint_of_a_lap(sit, pad_of, read):
    dispatcher = sit(GameFactory(setup=Setup(start=read_time("9:50 am"), unassisted=True)), "dispatcher")
    pad = run_two_extras(dispatcher, pad_of(dispatcher))
    assert "lap" not in pad.page.words and "a meet" not in pad.page.words
    assert "waits" not in pad.tap("menu", "meet", "Extra 100 West", "Extra 99 East").page.words
    assert "Trouble ahead" not in read(dispatcher.desk()).words


def test_a_typed_order_is_put_in_the_prescribed_words_and_addressed(pad):
    pad.post(typed="no. 61 and no. 62 will meet at BIRCH")
    assert pad.line == "order 19 to No 62 at Ash, No 61 at Elm: No 61 meet No 62 at Birch"


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        ("No 61 meet No 62 at Brich", "<mark>Brich</mark>"),
        ("No 61 greet No 62 at Birch", "<mark>greet</mark>"),
        ("No 61 meet No 77 at Birch", "No 77"),
        ("Eng 5 run extra Ash to Elm", "has not been called"),
        ("No 61 " * 400, "limited to 2,000 characters"),
    ],
    ids=range(5),
)
def test_a_faulty_order_names_the_word_and_keeps_the_draft(pad, typed, fault):
    pad.post(typed=typed)
    assert pad.response.context["step"] == "fault" and fault in pad.response.text
    assert pad.page.fields["text"] == [typed]


def test_what_is_typed_stays_text(pad):
    assert "<script>" not in pad.post(typed="<script>alert(1)</script></textarea>").response.text


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"task": "meet", "pick": ["No 61", "No 7"]}, '"No 7" is not a choice now.'),
        ({"task": "late", "pick": ["No 61", "-5"]}, "not a whole number from 1 to 719"),
        ({"task": "wait", "pick": ["No 61", "Elm", "teatime"]}, "is not a time of day"),
        ({"task": "nothing", "added": ["77 No 1", "x"], "form": "20"}, "Write an order"),
        ({"text": "No 61 meet No 62 at Birch", "added": ["1 No 999"]}, "not a train"),
    ],
    ids=range(5),
)
def test_a_stale_or_senseless_answer_is_explained(pad, fields, words):
    assert words in pad.post(**fields).page.words


def test_an_errand_leaves_the_draft_on_the_pad(pad):
    pad.tap("meet", "No 61", "No 62", "Birch", "menu", "call", "Ash", "yard", "99")
    assert pad.line == "call eng 99 at Ash yard"
    assert pad.tap("cancel").line.endswith("No 61 meet No 62 at Birch")


def test_the_last_part_can_be_struck_out(pad):
    pad.tap("meet", "No 61", "No 62", "Birch", "siding|No 62|Birch")
    assert "No 62 takes the siding at Birch, and No 61 holds" in pad.page.words
    assert pad.tap("undo").line.endswith(": No 61 meet No 62 at Birch")


def test_only_the_dispatcher_has_the_pad(game, dispatcher, signalman, outsider):
    for person in (signalman, outsider):
        assert person.post(reverse("orders:pad", args=[game.key])).status_code == 403


def test_by_telephone_the_pad_spells_the_order_out(sit, pad_of):
    game = GameFactory(district=replace(shipped_district("practice"), telephone=True, restrict_by_31=True))
    pad = pad_of(sit(game, "dispatcher")).tap("meet", "No 61", "No 62", "Birch")
    assert "Birch, B-i-r-c-h" in pad.page.words and pad.line.startswith("order 31")
