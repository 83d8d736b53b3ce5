format: 1
about: Work a block post on double track.
layout: double-line
start: ["X: auto on", "Z: auto on", "X: train 101 on I to Z"]
steps:
  - at: Y
    say: You are at block post Y. Wait for X to send a train.
    why: A block post divides the line, so that trains can follow more closely. Gi turns red when
      one is in the section behind you.
    until: field Gi released
  - say: Gu is white, so the section ahead is clear. Pull G.
    why: With Gu red, its rod would hold the lever. That is all that keeps two trains apart here.
    do: clear G
    until: lever G over
  - say: Leave G clear until the train has passed.
    why: The rail contact frees the block lock only while the lever is over. Put it back too soon,
      and only a seal can help.
    until: blocklock G free
  - say: Put G back.
    why: The block current runs over a contact on the wing. The line behind cannot be cleared
      unless the wing really protects the train.
    do: stop G
    until: lever G normal
  - say: Block G.
    why: One button works both fields. You cannot free the section behind without closing the one
      ahead.
    do: block G
    until: field Gu locked
  - say: Wait for Z to take the train in.
    why: You cannot release your own exit field. Only the next box can, when it has seen the train.
    until: field Gu released
end: Both sections are clear. A block post keeper did this for every train, day and night.
