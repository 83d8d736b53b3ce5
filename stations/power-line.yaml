# The passing station with a Siemens & Halske power frame (§136–180).
# The track plan is a reconstruction.
format: 1
about: The passing station with a power frame and a release apparatus on the platform.

lines:
  - {between: X S, block: double-track}
  - {between: S Z, block: double-track}

stations:
  X: {like: double-line X, neighbours: {Y: S}}

  S:
    like: passing-station S
    posts:
      box: {has: power frame, pairs: [a1 a2, b c, d e, f1 f2]}
      platform: {has: release apparatus}
    points: {}
    bolts: {}
    signals:
      A: {signal-lock: yes, distant: yes}
      F: {signal-lock: yes, distant: yes}
    routes:
      a1: {to: I, points: 1+ 10+ 3+, release: platform}
      a2: {to: III, points: 1+ 10+ 3- 5+ SpI+, release: platform}
      b: {to: X, points: 1+ 10+}
      c: {to: X, points: 1- 10- 3- 5+ SpI+}
      d: {to: Z, points: 8+ 6+ 7- 4- 9+ 2+}
      e: {to: Z, points: 7+ 4+ 9+ 2+}
      f1: {to: II, points: 9+ 2+, release: platform}
      f2: {to: III, points: 8+ 6+ 7- 4- 9- 2-, release: platform}
    route-locks:
      entries: {routes: a1 a2 f1 f2, released-by: platform}
      to-X: {routes: b c, released-by: b/c}
      to-Z: {routes: d e, released-by: d/e}

  Z: {like: double-line Z, neighbours: {Y: S}}

timetable:
  # The goods train waits in the loop for the express.
  701: {calls: [X III 06:04, S III 06:10 06:18, Z III 06:24], speed: 45, length: 300 m}
  1: {calls: [X I 06:11, Z I 06:17], speed: 90, every: 30 min, until: 07:00}
  102: {calls: [Z II 06:06, S II 06:10 06:11, X II 06:15], every: 20 min, until: 07:00}
