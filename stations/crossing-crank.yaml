# A small crossing station with a crank frame on the platform (§204).
# The track plan is a reconstruction, and the distant signals are our addition.
format: 1
about: A crossing station with a crank frame and route catches. Trains leave on an order.

edges: X Y

stations:
  S:
    has: crank frame
    track:
      - points 3, derailer SpI, track III 200 m, points 5, buffer
      - points 5, points 4
      - points 1, points 3, track I, points 4, points 2
      - line X, signal A >, 200 m, points 1, track II, points 2, 200 m, signal B <, line Y
    points:
      1: {locking-bar: yes, signal-wheel: yes, local: yes}
      2: {locking-bar: yes, signal-wheel: yes, local: yes}
      3: {by-hand: yes}
      4: {by-hand: yes}
      5: {by-hand: yes}
      SpI: {by-hand: yes}
    signals:
      A: {distant: yes}
      B: {distant: yes}
    bolts:
      3/SpI: {points: 3+ SpI+}
      4/5: {points: 4+ 5+}
    routes:
      a1: {to: II, points: 1+ 2+ 3+ 4+ 5+ SpI+, hostile: a2 b1 b2, catch: yes}
      a2: {to: I, points: 1- 2- 3+ 4+ 5+ SpI+, hostile: a1 b1 b2, catch: yes}
      b1: {to: II, points: 1+ 2+ 3+ 4+ 5+ SpI+, hostile: a1 a2 b2, catch: yes}
      b2: {to: I, points: 1- 2- 3+ 4+ 5+ SpI+, hostile: a1 a2 b1, catch: yes}

timetable:
  101: {calls: [X 06:02, S II 06:04 06:09, Y 06:11], every: 20 min, until: 06:50}
  102: {calls: [Y 06:05, S I 06:07 06:08, X 06:10], every: 20 min, until: 06:50}
