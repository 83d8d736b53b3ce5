"""The Textual console. It reads the core's state and sends commands; it decides nothing."""
