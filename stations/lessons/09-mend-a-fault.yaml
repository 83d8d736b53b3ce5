format: 1
about: Mend points that have been run through.
layout: power-line
start: ["X: auto on", "Z: auto on", "S.box: fault trail 3"]
steps:
  - at: S.box
    say: Points 3 have been trailed. Turn their knob to agree with them.
    why: The blades were forced over, and the control fuse blew. That was meant, so that the fault
      cannot hide itself.
    do: throw 3 reverse
    until: knob 3 reverse
  - say: The window is still red. Put in a new fuse.
    why: Had you done this first, it would have blown again. No signal over these points can clear
      without it.
    do: fuse 3
    until: knob 3 white
  - say: Now prove them. Turn the knob back to normal.
    why: A white window after a full throw shows that motor, blades and detection all work.
    do: throw 3 normal
    until: knob 3 normal white
end: The bell is silent and the points are sound. Whatever fails here, fails towards stop.
