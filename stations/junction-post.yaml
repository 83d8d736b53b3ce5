# Through block at a junction (§130). The track plan is a reconstruction.
format: 1
about: A junction on double track, where each route has its own block button.

edges: Z
lines:
  - {between: X J Y, block: double-track}

stations:
  X: {like: double-line X, neighbours: {Y: J}}

  J:
    track:
      - from X, signal A >, 100 m, points 1, rail a1, 100 m, to Y
      - points 1, points 2
      - to X, 100 m, rail b/c, points 2, points 3, 100 m, signal C <, from Y
      - points 3, rail a2, 100 m, signal B <, line Z
    signals:
      # No block keeps a second train from following on the branch, so the train drops the wing.
      B: {wing-coupling: yes, contacts: b/c}
    routes:
      a1: {to: Y, points: 1+ 2+}
      a2: {to: Z, points: 1- 2- 3-}
      b: {to: X, points: 1+ 2+ 3-}
      c: {to: X, points: 1+ 2+ 3+}

  Y: {like: double-line Z, neighbours: {Y: J}}

timetable:
  101: {calls: [X I 06:04, Y I 06:12], every: 24 min, until: 07:00}
  301: {calls: [X III 06:12, Z 06:17], every: 24 min, until: 07:00}
  102: {calls: [Y II 06:06, X II 06:14], every: 24 min, until: 07:00}
  302: {calls: [Z 06:20, X II 06:25], every: 24 min, until: 07:00}
