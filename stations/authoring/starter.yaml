# A station of your own. Change it a little at a time, and after each change run:
#
#   stallverk check FILE     every mistake, with its line
#   stallverk plan FILE      the track diagram
#   stallverk table FILE     the locking table
#   stallverk play FILE      work it
#   stallverk verify FILE    prove it safe
#
# Indent with spaces. Text after # is a comment. docs/layout-format.md lists every key.
format: 1
about: A crossing station with two tracks.

# Places beyond the layout, where trains come from and go.
edges: West East

stations:
  S:
    # Or: crank frame, ground frame, power frame.
    has: lever frame

    # Each row runs from left to right, and the top row comes first. Points are written twice:
    # inside a row, which is their normal lie (+), and at the end of another, their reverse (-).
    # A signal's arrow shows which way its trains run.
    track:
      - line West, signal A >, 200 m, points 1, signal B <, track I 400 m, signal D >,
        points 2, 200 m, signal F <, line East
      - points 1, signal C <, track II 400 m, signal E >, points 2

    # Only points and signals that need more than a plain lever are listed.
    points:
      1: {locking-bar: yes}  # cannot be thrown under a train
      2: {locking-bar: yes}
    signals:
      A: {distant: yes}
      F: {distant: yes}

    # The locking table. Route a2 belongs to signal A and shows two wings. Points, flank
    # protection and hostile routes are derived from the track, unless you write them yourself:
    #   a2: {to: II, points: 1-, hostile: a1 b c f2}
    routes:
      a1: {to: I}
      a2: {to: II}
      b: {to: West}
      c: {to: West}
      d: {to: East}
      e: {to: East}
      f1: {to: I}
      f2: {to: II}

# Run these with: stallverk play FILE --timetable
timetable:
  101: {calls: [West 06:02, S I 06:04 06:09, East 06:11]}
  102: {calls: [East 06:05, S II 06:07 06:08, West 06:10]}
