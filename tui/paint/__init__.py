"""Drawing onto a grid of characters. Nothing here imports Textual."""
