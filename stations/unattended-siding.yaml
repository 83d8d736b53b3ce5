# A siding that needs no watchman (§201). The track plan is a reconstruction.
format: 1
about: A siding released from the stations on both sides, and by the train itself.

lines:
  - {between: X Y Z}

stations:
  X:
    has: ground frame
    track:
      - buffer, track I, signal A >, 100 m, line Y
    fields:
      m: {releases: Y m}
    key-locks:
      frame: {pattern: K, key: in, signals: A}
      block: {pattern: K, fields: m}

  Y:
    has: ground frame
    track:
      - line X, points 1, track I 200 m, contact R, track I 200 m, points 2, line Z
      - points 1, points 4
      - points 3, points 2
      - buffer, points 4, track II, points 3, buffer
    points:
      1: {by-hand: yes}
      2: {by-hand: yes}
      3: {by-hand: yes}
      4: {by-hand: yes}
    fields:
      m: {rest: locked, releases: X m}
      m1: {rest: locked, button: m, releases: Z m1}
      m2: {rest: locked, button: m, current: dc, contact: R, only-while: m m1}
    key-locks:
      block1: {pattern: K1, key: in, fields: m m1 m2}
      block2: {pattern: K1, key: in, fields: m m1 m2}
      block3: {pattern: K1, key: in, fields: m m1 m2}
      block4: {pattern: K1, key: in, fields: m m1 m2}
      1: {pattern: K1, points: 1}
      2: {pattern: K1, points: 2}
      3: {pattern: K1, points: 3}
      4: {pattern: K1, points: 4}

  Z:
    has: ground frame
    track:
      - line Y, 100 m, signal B <, track I, buffer
    fields:
      m1: {releases: Y m1}
    key-locks:
      frame: {pattern: K2, key: in, signals: B}
      block: {pattern: K2, fields: m1}

timetable:
  101: {calls: [X I 06:04, Z 06:11], every: 36 min, until: 06:50}
  102: {calls: [Z I 06:22, X 06:29]}
