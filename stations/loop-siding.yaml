# A siding with a loop (§200). The track plan is a reconstruction.
format: 1
about: A loop whose four keys are kept in the ground frame.

edges: X Y

stations:
  S:
    has: ground frame
    track:
      - line X, signal A >, 200 m, points 1, track I, points 2, 200 m, signal B <, line Y
      - points 1, points 4
      - buffer, points 4, track II, derailer SpI, points 2
    points:
      1: {by-hand: yes}
      2: {by-hand: yes}
      4: {by-hand: yes}
      SpI: {by-hand: yes}
    key-locks:
      frame1: {pattern: K, key: in, signals: A B}
      frame2: {pattern: K, key: in, signals: A B}
      frame3: {pattern: K, key: in, signals: A B}
      frame4: {pattern: K, key: in, signals: A B}
      1: {pattern: K, points: 1}
      2: {pattern: K, points: 2}
      4: {pattern: K, points: 4}
      SpI: {pattern: K, points: SpI}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
