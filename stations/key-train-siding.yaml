# A siding whose keys travel with the shunting train (§202). The track plan is a reconstruction.
# With the keys out, signal A is locked, so that train leaves X on a written order.
format: 1
about: A siding whose keys are kept at a station and travel on the train.

travelling-keys: K1
lines:
  - {between: X Y Z}

stations:
  X:
    has: ground frame
    track:
      - buffer, track I, signal A >, 100 m, line Y
    fields:
      m: {rest: locked, releases: Z m1}
    key-locks:
      block1: {pattern: K1, key: in, fields: m, signals: A}
      block2: {pattern: K1, key: in, fields: m, signals: A}
      block3: {pattern: K1, key: in, fields: m, signals: A}
      block4: {pattern: K1, key: in, fields: m, signals: A}

  Y:
    like: unattended-siding Y
    track:
      - line X, points 1, track I, points 2, line Z
      - points 1, points 4
      - points 3, points 2
      - buffer, points 4, track II, points 3, buffer
    fields: {}
    key-locks:
      1: {pattern: K1, points: 1}
      2: {pattern: K1, points: 2}
      3: {pattern: K1, points: 3}
      4: {pattern: K1, points: 4}

  Z:
    like: unattended-siding Z
    fields:
      m1: {releases: X m}

timetable:
  101: {calls: [X I 06:04, Z 06:11], every: 36 min, until: 06:50}
  102: {calls: [Z I 06:22, X 06:29]}
