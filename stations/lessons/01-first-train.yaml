format: 1
about: Send your first train from X to Y.
layout: single-line
start: ["X: train 101 on I to Y"]
steps:
  - at: Y
    say: Train 101 waits at X. You work both ends. At Y, give consent with Mtx.
    why: On single track the far end must agree first. Blocking Mtx locks Y's own exits, and the
      same current frees Mfy at X.
    do: block Mtx
    until: field Mtx locked
  - at: X
    say: At X, set route b, from track I to the line.
    why: The route lever holds the points where they lie. Until it is over, no signal can be cleared.
    do: set b
    until: route b set
  - say: Block the break field B1/C1.
    why: It cuts the wire by which the consent could be handed back. One consent cannot be both
      used and returned.
    do: block B1/C1
    until: field B1/C1 locked
  - say: Pull signal lever B.
    why: Only now is it free. It can be pulled just once, so one consent lets out one train.
    do: clear B
    until: lever B over
  - say: Watch the train leave.
    why: Its last axle drops the wing to stop, so that no second train can follow on this signal.
    until: signal B stop
  - say: Put lever B back, and block the exit field B/C.
    why: The window turns red at both ends. The section is now closed, and only Y can open it again.
    do: stop B; block B/C
    until: field B/C locked
  - at: Y
    say: At Y, set route d1 and pull D.
    why: The small red window over field D is its block lock. Nobody can report the line clear
      until the train itself has freed it.
    do: set d1; clear D
    until: lever D over
  - say: Watch the train come in. + makes the clock run faster.
    why: The block lock turns white when the last axle has passed, so the whole train is in.
    until: blocklock D free
  - say: Put D back, and block the entry field D.
    why: This releases B/C at X and takes the consent back. The line is free for either direction.
    do: stop D; block D
    until: field D locked
end: The train is in and the line is clear. That is one whole round of line block on single track.
