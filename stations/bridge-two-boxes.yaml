# A swing bridge with safety tracks and a box on each side (§210).
# The track plan is a reconstruction.
format: 1
about: A swing bridge with safety tracks, worked by two boxes over station block.

edges: X Y

stations:
  S:
    posts:
      I: {has: lever frame}
      II: {has: crank frame}
    track:
      - line X, signal A >, 150 m, points 1, 60 m, rail a/b, bridge Sv, 60 m, points 2, 150 m,
        signal B <, line Y
      - points 1, 50 m, buffer
      - buffer, 50 m, points 2
    points:
      2: {post: II}
    signals:
      A: {distant: yes}
      B: {post: II, distant: yes}
    bolts:
      Sv: {bridge: Sv}
    routes:
      a: {to: Y, points: 1+ 2+, consent: II}
      b: {to: X, points: 1+ 2+, consent: I}
      Sv: {frees: Sv, points: 1- 2-, consent: II}
    route-locks:
      a/b: {routes: a b, released-by: a/b, post: I}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
