from blockdesk.sim.records.inquiry import inquire
from tests.sim.records.games import FALSE_TWO, drilled


def report_of(text):
    game = drilled(text)
    return inquire(game.world, game.empty(), game.log)


def test_a_head_end_collision_is_laid_to_each_seat_that_broke_a_rule():
    report = report_of(FALSE_TWO)
    assert (report.scene.collision, set(report.scene.names)) == (
        "head-end",
        {"Extra 1201 East", "Extra 1302 West"},
    )
    assert (
        "single-track line, worked by time-table, train orders and a manual block" in report.scene.method[0]
    )
    assert [(cause.seat, cause.rules[0]) for cause in report.causes] == [
        ("Dispatcher", "87"),
        ("Signalman at Birch", "362"),
    ]
    assert [order.text for order in report.orders] == [
        "Eng 1201 run extra Ash to Elm",
        "Eng 1302 run extra Birch to Ash",
    ]
    assert "delivered to Extra 1302 West" in report.orders[1].fate
    assert "Birch to Ash: 2 for Extra 1201 East" in [line.words for line in report.wire]
    assert report.sequence[-1].words.endswith("collide")


def test_a_rule_broken_about_another_train_is_not_called_a_cause():
    aside = "Cedar: close -> breaks 341|342|306|343\nleave Cedar\nwait 1 min"
    report = report_of(FALSE_TWO.replace("wait 1 min", aside))
    assert {finding.seat for finding in report.other_faults} == {"Signalman at Cedar"}
    assert "Signalman at Cedar" not in {finding.seat for finding in report.causes}


def test_a_slip_at_a_station_that_the_train_has_long_passed_is_not_called_a_cause():
    report = report_of("""
        district practice
        mode unassisted
        trains No 62, No 64
        start 9:45 am
        until No 62 leaves Ash
        take Ash
        Ash: to Birch 46 No 62 -> breaks 319|316
        leave Ash
        until No 62 clears Cedar
        wait 5 min
        take No 62
        take Cedar
        trouble stall No 62 90 min
        until No 64 stops at Cedar
        Cedar: signal east clear for No 64 -> breaks 317
        at 1:00 pm
        expect wreck
    """)
    assert [finding.seat for finding in report.other_faults] == ["Signalman at Ash"]
    assert set(report.blame) == {"Signalman at Cedar", "Crew of No 62"}


def test_a_crew_that_sent_out_no_flagman_is_found_though_it_gave_no_command():
    report = report_of("""
        district practice
        system none
        trains No 62, No 64
        start 9:45 am
        until No 62 clears Birch
        wait 5 min
        take No 62
        trouble stall No 62 40 min
        at 1:00 pm
        expect wreck
    """)
    assert report.scene.collision == "rear-end"
    assert [(cause.seat, cause.rules) for cause in report.causes] == [("Crew of No 62", ("99",))]
    assert report.records == []
