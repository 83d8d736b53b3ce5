from tests.tui.driving import console, in_a_loop


@in_a_loop
async def test_the_table_marks_the_present_state_and_follows_it():
    async with console("single-line") as ui:

        def row(name):
            return next(line.split() for line in ui.lines if line.startswith(f" {name} "))

        await ui.keys("f")
        assert "Locking table of X" in ui.text
        assert row("a2")[:4] == ["a2", "Y", "II", "−1!"]
        assert row("Now") == ["Now", "+"]

        await ui.wait("X: throw 1 reverse; X: set a2")
        assert row("a2")[:5] == ["a2", "set", "Y", "II", "−1"]
        assert row("a1")[:5] == ["a1", "barred", "Y", "I", "+!"]
        assert row("Now") == ["Now", "−"]

        await ui.keys("escape")
        assert "Locking table" not in ui.text
