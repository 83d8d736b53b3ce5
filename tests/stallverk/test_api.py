import pytest

import stallverk


def test_commands_and_state():
    with stallverk.open_layout("single-line") as game:
        assert game.posts == ["X", "Y"]
        assert game.state("X", "field", "mfy") == {"locked", "red"}
        events = game.do("Y: block Mtx")
        assert [event.station for event in events] == ["Y", "X"]
        assert game.state("X", "field", "Mfy") == {"released", "white"}
        game.do("wait 90s")
        assert game.time == "06:01:30"


def test_a_refusal_gives_every_rule_and_changes_nothing():
    game = stallverk.open_layout("single-line")
    with pytest.raises(stallverk.Refused) as refusal:
        game.do("X: clear B")
    assert refusal.value.rules == ["route-first", "consent-needed", "break-field"]
    assert game.why("X: clear B").rules == refusal.value.rules
    assert game.why("X: set b") is None
    assert game.state("X", "lever", "B") == {"normal"}


def test_how_gives_lines_that_can_be_carried_out():
    game = stallverk.open_layout("single-line")
    game.do("X: train 1 on II to Y")
    for line in game.how("Y: block D"):
        game.do(line)
    assert game.state("Y", "train", "1") == {"standing", "on I"}
    assert game.state("X", "field", "B/C") == {"released", "white"}


def test_errors_have_their_own_types():
    game = stallverk.open_layout("single-line")
    with pytest.raises(stallverk.BadInput, match="no command"):
        game.do("X: fly")
    with pytest.raises(stallverk.Failed):
        game.do("X: expect signal B proceed")
    with pytest.raises(stallverk.BadInput, match="no layout"):
        stallverk.open_layout("nowhere")
