# Group fields in the manner of Ånge: 18 routes, 10 selectors, 3 group fields and 2 route-locking
# fields. The figures are historical. The track plan is our own, and its table is derived.
format: 1
about: A large station where three group fields and ten selectors release 18 routes.

edges: X Y Z

stations:
  S:
    posts:
      office:
        has: block office
        groups:
          GX: a1 a2 a3 b c d
          GY: h1 h2 h3 e1 f1 g1
          GZ: k1 k2 k3 e2 f2 g2
        pairs: [a1 a2, a3, b c, d, h1 h2, h3 e1, f1 g1, k1 k2, k3 e2, f2 g2]
      box: {has: lever frame}
    track:
      - line X, signal A >, 200 m, points 1, signal B <, track I, signal E >, points 2,
        points 6, 200 m, signal H <, line Y
      - points 1, points 3, signal C <, track II, signal F >, points 4, points 2
      - points 3, signal D <, track III, signal G >, points 4
      - points 6, 200 m, signal K <, line Z
    routes:
      a1: {to: I, consent: office}
      a2: {to: II, consent: office}
      a3: {to: III, consent: office}
      b: {to: X, consent: office}
      c: {to: X, consent: office}
      d: {to: X, consent: office}
      e1: {to: Y, consent: office}
      e2: {to: Z, consent: office}
      f1: {to: Y, consent: office}
      f2: {to: Z, consent: office}
      g1: {to: Y, consent: office}
      g2: {to: Z, consent: office}
      h1: {to: I, consent: office}
      h2: {to: II, consent: office}
      h3: {to: III, consent: office}
      k1: {to: I, consent: office}
      k2: {to: II, consent: office}
      k3: {to: III, consent: office}
    route-locks:
      ta: {routes: a1 a2 a3, released-by: office}
      th/k: {routes: h1 h2 h3 k1 k2 k3, released-by: office}

timetable:
  101: {calls: [X 06:02, S I 06:04 06:06, Y 06:08], every: 20 min, until: 07:00}
  102: {calls: [Y 06:10, S II 06:12 06:14, X 06:16], every: 20 min, until: 07:00}
  301: {calls: [S III 06:09, Z 06:11], every: 40 min, until: 07:00}
  302: {calls: [Z 06:16, S III 06:18], every: 40 min, until: 07:00}
