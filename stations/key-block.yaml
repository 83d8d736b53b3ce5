# Station block by key apparatus, from the maker's description of the block apparatus.
# The track plan is our own.
format: 1
about: The stationmaster's keys release the routes, and free the entry field's block lock.

lines:
  - {between: X S, block: single-track}

stations:
  X: {like: single-line X, neighbours: {Y: S}}

  S:
    like: single-line Y
    posts:
      platform: {has: key apparatus}
      box: {has: lever frame}
    signals:
      D: {block-lock-key: platform}
      E: {wing-coupling: yes}
      F: {wing-coupling: yes}
    routes:
      d1: {to: I, points: 1+, consent: platform}
      d2: {to: II, points: 1-, consent: platform}
      e: {to: X, points: 1+, consent: platform}
      f: {to: X, points: 1-, consent: platform}

timetable:
  101: {calls: [X I 06:04, S I 06:08], every: 24 min, until: 07:00}
  102: {calls: [S II 06:14, X II 06:18], every: 24 min, until: 07:10}
