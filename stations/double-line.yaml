# Line block on double track, with a block post (§126). The track plan is a reconstruction.
format: 1
about: Two termini and a block post on double track.

lines:
  - {between: X Y Z, block: double-track}

stations:
  X:
    track:
      - buffer, track I, signal B >, points 1, rail b/c, 150 m, to Y
      - points 3, points 1
      - buffer, track II, points 2, points 3, rail A, 150 m, signal A <, from Y
      - buffer, track III, signal C >, points 2
    points:
      1: {locking-bar: yes}
      2: {locking-bar: yes}
      3: {locking-bar: yes}
    signals:
      B: {wing-coupling: yes}
      C: {wing-coupling: yes}
    routes:
      a1: {to: II, points: 1+ 2+ 3+}
      a2: {to: III, points: 1+ 2- 3+}
      b: {to: Y, points: 1+ 3+}
      c: {to: Y, points: 1- 2- 3-}

  Y:
    track:
      - from X, signal G >, 100 m, rail G, to Z
      - to X, contact H, 150 m, signal H <, from Z

  Z:
    track:
      - from Y, signal D >, 150 m, points 1, contact D1, track I, buffer
      - points 1, points 3
      - to Y, 150 m, rail e/f, points 3, points 2, signal E <, track II, buffer
      - points 2, contact D2, signal F <, track III, buffer
    points:
      1: {locking-bar: yes}
      2: {locking-bar: yes}
      3: {locking-bar: yes}
    signals:
      E: {wing-coupling: yes}
      F: {wing-coupling: yes}
    routes:
      d1: {to: I, points: 1+ 3+}
      d2: {to: III, points: 1- 2- 3-}
      e: {to: Y, points: 1+ 2+ 3+}
      f: {to: Y, points: 1+ 2- 3+}

timetable:
  101: {calls: [X I 06:04, Z I 06:12], every: 20 min, until: 07:00}
  201: {calls: [X III 06:10, Z III 06:21], speed: 45, length: 300 m, every: 40 min, until: 07:00}
  102: {calls: [Z II 06:08, X II 06:16], every: 20 min, until: 07:00}
