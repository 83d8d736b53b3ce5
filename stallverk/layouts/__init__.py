"""Layout files: from the bytes on disk to a checked `core.design.Layout`."""
