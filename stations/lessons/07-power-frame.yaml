format: 1
about: Take a train in with the Siemens & Halske power frame.
layout: power-line
start: ["X: auto on", "Z: auto on", "X: train 701 on I to S", "settle"]
steps:
  - at: S.box
    say: Train 701 is for the loop. Turn points knob 3, and watch its window.
    why: It is red, and the bell rings, until the motor has finished. White means that knob and
      points really agree.
    do: throw 3 reverse
    until: knob 3 reverse white
  - at: S.platform
    say: On the platform, pull the release field of route a2.
    why: This is station block without an inductor. One pull frees the knob for one setting.
    do: give a2
    until: release a2 white
  - at: S.box
    say: Turn knob a1 a2 right, to 45°.
    why: That sets the route and locks it. The knob turns only if current gets through the
      detection of every set of points.
    do: set a2
    until: route a2 set
  - say: Turn it on to 90°.
    why: The same current holds the wings up. If anything in the route goes wrong, they fall.
    do: clear A
    until: signal A proceed
  - say: When the train is in, turn the knob back to 45° and block field A.
    why: As locks with it, and keeps A at stop until the knob has been back to normal.
    do: stop A; block A
    until: field A locked
  - at: S.platform
    say: Press the release button of a2.
    why: Until you do, the knob is held at 45°, and with it every set of points in the route.
    do: release a2
    until: route a2 free
  - at: S.box
    say: Turn the knob back to normal.
    why: It is locked there again. The next train needs a new release from the platform.
    do: unset a2
    until: route a2 unset
end: The train is in the loop, and you have not lifted anything heavier than a knob.
