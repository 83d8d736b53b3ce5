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

timetable:
  101: {calls: [X I 06:04, Y I 06:12], every: 36 min, until: 07:00}
  201: {calls: [X II 06:14, Y II 06:22]}
  102: {calls: [Y I 06:26, X I 06:34], every: 30 min, until: 07:00}
