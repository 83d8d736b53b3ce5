"""The layout format as JSON Schema, for editors."""

import json

from stallverk.layouts.format import FORMAT, LAYOUT


def schema_text() -> str:
    head = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"Stallverk layout, format {FORMAT}",
    }
    return json.dumps(head | LAYOUT.schema(), indent=2) + "\n"
