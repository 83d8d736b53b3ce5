format: 1
about: Send a train with the push-button relay block of 1949.
layout: relay-line
start: ["X: train 101 on I to Y"]
steps:
  - at: Y
    say: At Y, press the button for consent to X.
    why: Relays do what block fields did. Mtx picks up, and Spd drops to hold Y's own exit at stop.
      Press ↓ until you see the relays.
    do: consent X
    until: lamp consent-to-X on
  - at: X
    say: At X the lamp is lit. Set route c1, and clear C.
    why: Relay Stc picks up and remembers it, so the signal cannot be cleared twice on one consent.
    do: set c1; clear C
    until: relay Y.Stc up
  - say: When the train has passed the signal, press train out.
    why: The track circuits tell the relays that it has really gone. Before that, the button is dead.
    do: train-out Y
    until: lamp out-to-Y on
  - at: Y
    say: At Y, set route b1, and clear B.
    why: Three relays now follow the train in, over the outer track circuit and then the inner.
    do: set b1; clear B
    until: relay X.StbII up
  - say: When it is in, put B back and unset the route.
    why: The lamp lights only then, so that the route cannot be left set for the next train.
    do: stop B; unset b1
    until: lamp in-from-X on
  - say: Turn the key for train in.
    why: One impulse puts the relays at both ends back to rest.
    do: train-in X
    until: lamp consent-to-X off
end: The line is at rest. The idea is the same as in 1915, with no crank to turn.
