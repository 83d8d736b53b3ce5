# A siding on double track (§203). The track plan is a reconstruction.
format: 1
about: A siding on double track, with hand-worked points bolted from a crank frame.

edges: X Y

stations:
  S:
    has: crank frame
    track:
      - from X, signal A >, 200 m, points 1, track I, 200 m, to Y
      - points 6, points 1
      - to X, 200 m, points 6, points 3, track II, points 2, 200 m, signal B <, from Y
      - points 3, points 4
      - points 5, points 2
      - buffer, points 4, track III, points 5, buffer
    points:
      1: {by-hand: yes}
      2: {by-hand: yes}
      3: {by-hand: yes}
      4: {by-hand: yes}
      5: {by-hand: yes}
      6: {by-hand: yes}
    bolts:
      1/6: {points: 1+ 6+}
      3/4: {points: 3+ 4+}
      2/5: {points: 2+ 5+}
    routes:
      a: {to: Y, points: 1+ 6+}
      b: {to: X, points: 1+ 2+ 3+ 4+ 5+ 6+}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
