from tests.support import MISHAPS
from tests.tui.driving import console, in_a_loop

ARRIVING = "X: train 1 on I to Z; X: set b; X: clear B; settle; X: stop B; X: block B/C"


def knob(ui, plate):
    return [ui.above(plate, rows).strip("▟▙▜▛ ") for rows in (3, 2, 1)]


@in_a_loop
async def test_a_train_goes_through_the_power_frame_by_keys_alone():
    async with console("power-line", ARRIVING) as ui:
        await ui.keys("s", "s", " ", "S", "down")
        await ui.focus("a1 a2")
        assert knob(ui, "a1 a2") == ["▲", "┃", "┃"]
        await ui.keys(",")
        assert knob(ui, "a1 a2") == ["◤", "╲", "╲"]
        await ui.keys(",")
        assert knob(ui, "a1 a2") == ["", "◀━━━━", ""]
        await ui.wait()
        assert "1 for Z, waiting at signal E" in ui.text
        await ui.keys(".", "right", "right", ".", ".")
        assert knob(ui, "d e") == ["", "━━━━▶", ""]
        await ui.wait()
        assert "No train here" in ui.text
        await ui.keys(",", "up")
        await ui.wait()
        for field in ("D/E", "A"):
            await ui.focus(field)
            await ui.keys(" ")
        ui.played.do("Z: expect train 1 standing at D; Z: expect field D released")
        ui.played.do("X: expect field B/C released")
        assert not ui.played.of_kind("refusal", *MISHAPS)


@in_a_loop
async def test_recovery_from_trailed_points():
    async with console("power-line", size=(160, 48)) as ui:
        await ui.keys("s")
        await ui.type("fault trail 3")
        await ui.focus("3")
        assert "R" in ui.above("3", 6)
        assert "fuse" in ui.above("3", 5)
        assert "♪(●)♪" in ui.text
        assert knob(ui, "3") == ["█", "█", "█"]
        await ui.keys(",")
        assert knob(ui, "3") == ["", "█████", ""]
        assert "R" in ui.above("3", 6)
        await ui.keys("x")
        assert "W" in ui.above("3", 6)
        assert "♪(●)♪" not in ui.text


@in_a_loop
async def test_the_relay_view_numbers_the_relays_in_the_order_of_the_text():
    async with console("relay-line", "X: consent Y", size=(160, 48)) as ui:
        assert [ui.above(name).strip() for name in ("Mty", "Spc", "SpMty")] == ["▲1", "▼2", "▲"]
        await ui.keys("s")
        assert [ui.above(name).strip() for name in ("SpMtx", "Mfx")] == ["▼2", "▲3"]
