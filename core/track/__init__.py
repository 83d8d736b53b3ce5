"""The track graph, the locking table derived from it, and the trains on it."""
