# A swing bridge worked from one hut (§209). The track plan is a reconstruction.
format: 1
about: A swing bridge with its signals and bolt in one crank frame.

edges: X Y

stations:
  S:
    has: crank frame
    track:
      - line X, signal A >, 250 m, bridge Sv, 250 m, signal B <, line Y
    signals:
      A: {distant: yes}
      B: {distant: yes, wire-over: Sv}
    bolts:
      Sv: {bridge: Sv}
    routes:
      a: {to: Y}
      b: {to: X}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
