# A swing bridge with a box for each signal and a third on the bridge (§208).
# The text gives only the principle. The plan and the apparatus are our reconstruction.
format: 1
about: A swing bridge whose box gives consent to the two boxes that work its signals.

edges: X Y

stations:
  S:
    posts:
      I: {has: crank frame}
      II: {has: crank frame}
      III: {has: lever frame}
    track:
      - line X, signal A >, 250 m, rail a/b, bridge Sv, 250 m, signal B <, line Y
    signals:
      A: {distant: yes}
      B: {post: II, distant: yes}
    bridges:
      Sv: {post: III}
    bolts:
      Sv: {post: III, bridge: Sv}
    routes:
      a: {to: Y, consent: III}
      b: {to: X, consent: III}
    route-locks:
      a/b: {routes: a b, released-by: a/b, post: III}

timetable:
  101: {calls: [X 06:02, Y 06:05], every: 16 min, until: 06:50}
  102: {calls: [Y 06:10, X 06:13], every: 16 min, until: 06:50}
