# The push-button relay block of 1949. The track plan is a reconstruction.
# That entry routes have no route locking is our choice.
format: 1
about: Three stations with relay block. The middle one can be left unattended.

lines:
  - {between: X Y, block: relay}
  - {between: Y Z, block: relay}

stations:
  X:
    track:
      - buffer, track I, points 1, circuit S1, signal C >, circuit Sa, signal A <, line Y
      - buffer, track II, points 1
    routes:
      a1: {to: I, points: 1+}
      a2: {to: II, points: 1-}
      c1: {from: I, to: Y, points: 1+, wings: 1}
      c2: {from: II, to: Y, points: 1-, wings: 1}

  Y:
    unattended: yes
    track:
      - line X, signal B >, circuit Sb, signal D <, circuit S2, points 2, track I,
        points 1, circuit S1, signal C >, circuit Sa, signal A <, line Z
      - points 2, track II, points 1
    routes:
      a1: {to: I, points: 1+}
      a2: {to: II, points: 1-}
      b1: {to: I, points: 2+}
      b2: {to: II, points: 2-}
      c1: {from: I, to: Z, points: 1+, wings: 1}
      c2: {from: II, to: Z, points: 1-, wings: 1}
      d1: {from: I, to: X, points: 2+, wings: 1}
      d2: {from: II, to: X, points: 2-, wings: 1}

  Z:
    track:
      - line Y, signal B >, circuit Sb, signal D <, circuit S2, points 2, track I, buffer
      - points 2, track II, buffer
    routes:
      b1: {to: I, points: 2+}
      b2: {to: II, points: 2-}
      d1: {from: I, to: Y, points: 2+, wings: 1}
      d2: {from: II, to: Y, points: 2-, wings: 1}

timetable:
  101: {calls: [X I 06:04, Y I 06:08 06:10, Z I 06:14], every: 24 min, until: 07:00}
  102: {calls: [Z II 06:04, Y II 06:08 06:10, X II 06:14], every: 24 min, until: 07:00}
