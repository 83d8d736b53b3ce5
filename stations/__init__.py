"""The bundled layouts and lessons. Data only."""
