format: 1
about: Take a train into the loop with a crank frame.
layout: crossing-crank
start: ["S: train 101 from X to Y"]
steps:
  - at: S
    say: A train comes from X. Throw points 1 and 2 for the loop, track I.
    why: The order of work is always points, bolts, route, signal. Each locks the one before it.
    do: throw 1 reverse; throw 2 reverse
    until: points 1 reverse; points 2 reverse
  - say: Bolt the hand-worked points with 3/SpI and 4/5.
    why: They are thrown on the spot, out of your sight. The bolt goes in only if they lie right,
      and then holds them.
    do: bolt 3/SpI; bolt 4/5
    until: bolt 3/SpI in; bolt 4/5 in
  - say: Free the catch of route a2, and set the route.
    why: The frame stands in the open on the platform. The catch keeps anyone but the stationmaster
      from choosing a route.
    do: give a2; set a2
    until: route a2 set
  - say: Clear A.
    why: The route decides how many wings rise. Two tell the driver to expect the curve into the loop.
    do: clear A
    until: signal A wings2
  - say: When the train is in, put A back.
    why: Nothing forces you to. It is a duty, and the shift report notes a signal left clear.
    do: stop A
    until: train 101 on I; lever A normal
  - say: There is no exit signal. Give the train its order.
    why: Here the stationmaster's own eyes did the work of the locking. See that points 2 lie for it.
    do: order 101
    until: train 101 gone
end: The train has gone on to Y. Unset a2 if you like, and try a crossing with --timetable.
