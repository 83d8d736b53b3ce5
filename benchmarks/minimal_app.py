"""The console's baseline: a Textual app of one line, which counts the keys pressed."""

from textual.app import App, ComposeResult
from textual.widgets import Static


class Minimal(App[None]):
    presses = 0

    def compose(self) -> ComposeResult:
        yield Static("0 keys, and no way to quit")

    def on_key(self) -> None:
        self.presses += 1
        self.query_one(Static).update(f"{self.presses} keys, and no way to quit", layout=False)


if __name__ == "__main__":
    Minimal().run(mouse=False)
