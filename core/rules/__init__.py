"""Locking as data: variables, conditions, moves, reactions and the engine."""
