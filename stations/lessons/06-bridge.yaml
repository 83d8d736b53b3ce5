format: 1
about: Open a swing bridge for a ship, with two boxes.
layout: bridge-two-boxes
steps:
  - at: S.II
    say: A ship is waiting. At box II, lay points 2 for the safety track.
    why: A train that ran past its signal would then end in the sand, and not in the water.
    do: throw 2 reverse
    until: points 2 reverse
  - say: Set route Sv, and give consent by blocking field Sv.
    why: Box I cannot see these points. The field tells it that they lie right, and holds them so.
    do: set Sv; block Sv
    until: field Sv locked
  - at: S.I
    say: At box I, throw points 1 likewise, and set route Sv.
    why: This route has no signal. It is hostile to both train routes, and it frees the bridge.
    do: throw 1 reverse; set Sv
    until: route Sv set
  - say: Open the bridge.
    why: While it is open, route Sv cannot be unset, so both safety tracks stay as they are.
    do: open Sv
    until: bridge Sv open
  - say: The ship has passed. Close the bridge, and bolt it.
    why: The bolt goes in only when the rails meet. No signal leads over a bridge without it.
    do: close Sv; bolt Sv
    until: bolt Sv in
  - say: Unset route Sv, and hand the consent back.
    why: Only now is box II free to lay its points for the main line again.
    do: unset Sv; block Sv
    until: field Sv locked
end: The bridge is closed and bolted, and trains can be signalled again.
