# The same crossing station with a signal box (§205). The track plan is a reconstruction.
format: 1
about: A crossing station with a lever frame, station block and route locking.

edges: X Y

stations:
  S:
    posts:
      office: {has: block office}
      box: {has: lever frame}
    track:
      - points 3, derailer SpI, track III 200 m, points 5, buffer
      - points 5, points 4
      - points 1, points 3, track I, points 4, points 2
      - line X, signal A >, 200 m, points 1, track II, points 2, 200 m, signal B <, line Y
    points:
      1: {signal-wheel: yes, local: yes}
      2: {signal-wheel: yes, local: yes}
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
      a1: {to: II, points: 1+ 2+ 3+ 4+ 5+ SpI+, hostile: a2 b1 b2, consent: office}
      a2: {to: I, points: 1- 2- 3+ 4+ 5+ SpI+, hostile: a1 b1 b2, consent: office}
      b1: {to: II, points: 1+ 2+ 3+ 4+ 5+ SpI+, hostile: a1 a2 b2, consent: office}
      b2: {to: I, points: 1- 2- 3+ 4+ 5+ SpI+, hostile: a1 a2 b1, consent: office}
    route-locks:
      ta: {routes: a1 a2, released-by: office}
      tb: {routes: b1 b2, released-by: office}

timetable:
  101: {calls: [X 06:02, S II 06:04 06:09, Y 06:11], every: 20 min, until: 06:50}
  102: {calls: [Y 06:05, S I 06:07 06:08, X 06:10], every: 20 min, until: 06:50}
