# Single track divided by a block post, so that two trains can follow (§129).
# The track plan is a reconstruction.
format: 1
about: Single track with a block post and second consent fields.

lines:
  - {between: X P Y, block: single-track}

stations:
  X: {like: single-line X, neighbours: {Y: P}}

  P:
    track:
      - line X, signal G >, contact H, 150 m, rail G, signal H <, line Y

  Y: {like: single-line Y, neighbours: {X: P}}
