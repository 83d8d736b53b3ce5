# Line block on single track (§127–128). The track plan is a reconstruction.
format: 1
about: Two termini on single track, with consent fields and line block.

lines:
  - {between: X Y, block: single-track}

stations:
  X:
    track:
      - buffer, track I, signal B >, points 1, rail A, 150 m, signal A <, line Y
      - buffer, track II, signal C >, points 1
    points:
      1: {locking-bar: yes}
    signals:
      B: {wing-coupling: yes}
      C: {wing-coupling: yes}
    routes:
      a1: {to: I, points: 1+}
      a2: {to: II, points: 1-}
      b: {to: Y, points: 1+}
      c: {to: Y, points: 1-}

  Y:
    track:
      - line X, signal D >, 150 m, rail D, points 1, signal E <, track I, buffer
      - points 1, signal F <, track II, buffer
    points:
      1: {locking-bar: yes}
    signals:
      E: {wing-coupling: yes}
      F: {wing-coupling: yes}
    routes:
      d1: {to: I, points: 1+}
      d2: {to: II, points: 1-}
      e: {to: X, points: 1+}
      f: {to: X, points: 1-}

timetable:
  101: {calls: [X I 06:04, Y I 06:08], every: 24 min, until: 07:00}
  102: {calls: [Y II 06:14, X II 06:18], every: 24 min, until: 07:10}
