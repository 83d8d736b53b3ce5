"""The short cuts in painting give the same picture as painting afresh."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import play
from tui.paint.canvas import Canvas, width_of
from tui.paint.shelves import Room, ShelfPicture, shelves_of

_WRITINGS = st.tuples(st.integers(-4, 12), st.text("aå信号─\u0301\x1b", max_size=6), st.booleans())


@given(st.lists(_WRITINGS, max_size=8))
def test_no_half_of_a_wide_character_is_ever_left(writings):
    canvas = Canvas(10, 1)
    for x, text, pasted in writings:
        if pasted:
            other = Canvas(7, 1)
            other.put(0, 0, text, "text")
            canvas.paste(other, x, 0)
        else:
            canvas.put(x, 0, text, "text")
        (row,) = canvas.rows
        assert len(row) == width_of("".join(char for char, _ in row)) == 10


@pytest.mark.parametrize("layout", ["power-junction", "relay-line", "key-block"])
def test_a_shelf_that_is_kept_up_to_date_is_as_one_painted_afresh(layout):
    played = play(layout, days=1)
    posts = [(s, post) for s in played.railway.stations.values() for post in s.works.plan.posts]
    played.railway.hand_over([post for _, post in posts], automatic=True)
    shelves = [(s, shelf) for s, post in posts for shelf in shelves_of(s.works, post)]
    kept = [ShelfPicture(shelf, Room.TALL, station.works) for station, shelf in shelves]
    seen = set()
    for _ in range(150):
        played.do("wait 4s")
        for (station, shelf), picture in zip(shelves, kept, strict=True):
            fresh = ShelfPicture(shelf, Room.TALL, station.works)
            for each in (picture, fresh):
                each.update(station.machine.state, {})
            assert picture.canvas.rows == fresh.canvas.rows
            seen.add(tuple(fresh.canvas.lines()))
    assert len(seen) > len(shelves) + 3
