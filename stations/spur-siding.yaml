# A siding with one spur (§199). The track plan is a reconstruction.
# A and B are the two arms of one semaphore. They are drawn where trains stop for them.
format: 1
about: A spur whose keys are kept in the semaphore.

edges: X Y

stations:
  S:
    has: ground frame
    track:
      - line X, signal A >, track I 250 m, points 1, 150 m, signal B <, line Y
      - points 1, derailer SpI, track II 250 m, buffer
    points:
      1: {by-hand: yes}
      SpI: {by-hand: yes}
    key-locks:
      signal1: {pattern: K, key: in, signals: A B}
      signal2: {pattern: K, key: in, signals: A B}
      1: {pattern: K, points: 1}
      SpI: {pattern: K, points: SpI}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
