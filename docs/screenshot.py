"""Turns a console's cells into a PNG. Lines and blocks are drawn as shapes, as terminals do."""

from functools import cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from tui.paint.canvas import Canvas
from tui.paint.inks import FULL, style_of

CELL_W, CELL_H, MARGIN = 12, 24, 12
# Each as fractions of the cell: left, top, right, bottom.
_BLOCKS = {
    "█": [(0, 0, 1, 1)],
    "▀": [(0, 0, 1, 0.5)],
    "▄": [(0, 0.5, 1, 1)],
    "▗": [(0.5, 0.5, 1, 1)],
    "▖": [(0, 0.5, 0.5, 1)],
    "▝": [(0.5, 0, 1, 0.5)],
    "▘": [(0, 0, 0.5, 0.5)],
    "▟": [(0.5, 0, 1, 1), (0, 0.5, 1, 1)],
    "▙": [(0, 0, 0.5, 1), (0, 0.5, 1, 1)],
    "▜": [(0.5, 0, 1, 1), (0, 0, 1, 0.5)],
    "▛": [(0, 0, 0.5, 1), (0, 0, 1, 0.5)],
}


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype("DejaVuSansMono-Bold.ttf" if bold else "DejaVuSansMono.ttf", 20)


def save_png(canvas: Canvas, path: Path) -> None:
    size = canvas.width * CELL_W + 2 * MARGIN, canvas.height * CELL_H + 2 * MARGIN
    image = Image.new("RGB", size, _colours("text")[1])
    draw = ImageDraw.Draw(image)
    cells = [
        (MARGIN + x * CELL_W, MARGIN + y * CELL_H, char, ink)
        for y, row in enumerate(canvas.rows)
        for x, (char, ink) in enumerate(row)
    ]
    for x, y, _, ink in cells:
        draw.rectangle((x, y, x + CELL_W - 1, y + CELL_H - 1), _colours(ink)[1])
    for x, y, char, ink in cells:
        for left, top, right, bottom in _BLOCKS.get(char, ()):
            box = (
                x + left * CELL_W,
                y + top * CELL_H,
                x + right * CELL_W - 1,
                y + bottom * CELL_H - 1,
            )
            draw.rectangle(box, _colours(ink)[0])
        if char not in _BLOCKS:
            bold = bool(style_of(ink, FULL).bold) and not "\u2500" <= char <= "\u25ff"
            draw.text((x, y), char, _colours(ink)[0], _font(bold))
    image.save(path, optimize=True)


def _colours(ink: str) -> tuple[str, str]:
    style = style_of(ink, FULL)
    assert style.color and style.bgcolor
    return style.color.get_truecolor().hex, style.bgcolor.get_truecolor().hex
