"""Rows of text in columns."""

from collections.abc import Sequence

from tui.paint.canvas import Canvas, width_of


def paint_table(rows: Sequence[Sequence[str]], inks: Sequence[str] = (), gap: int = 2) -> Canvas:
    """The first row is the heading. `inks` has one for each of the others, or is empty."""
    widths = [max(map(width_of, column)) + gap for column in zip(*rows, strict=True)]
    canvas = Canvas(sum(widths), len(rows))
    for y, row in enumerate(rows):
        ink = "brass" if y == 0 else inks[y - 1] if inks else "text"
        for n, cell in enumerate(row):
            canvas.put(sum(widths[:n]), y, cell, ink)
    return canvas


def stacked(*parts: Canvas | str) -> Canvas:
    """Canvases, and headings between them, one below the other."""
    sizes = [(width_of(p), 1) if isinstance(p, str) else (p.width, p.height) for p in parts]
    canvas, y = Canvas(max(w for w, _ in sizes), sum(h for _, h in sizes)), 0
    for part, (_, height) in zip(parts, sizes, strict=True):
        if isinstance(part, str):
            canvas.put(0, y, part, "bright")
        else:
            canvas.paste(part, 0, y)
        y += height
    return canvas
