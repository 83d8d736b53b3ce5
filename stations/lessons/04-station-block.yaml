format: 1
about: Station block and route locking, between office and box.
layout: crossing-lever
start: ["S: train 101 from X to S", "S.box: prepare a1"]
steps:
  - at: S.office
    say: In the office, release route a1 by blocking its field.
    why: The stationmaster answers for the track being clear, but the signalman has the levers.
      Station block ties the two together.
    do: block a1
    until: field a1 locked
  - at: S.box
    say: In the box, a1 shows white. Set the route.
    why: The office cannot give a hostile route meanwhile, and cannot take this one back by itself.
    do: set a1
    until: route a1 set
  - say: Press the route-locking field ta, and then clear A.
    why: Points thrown too early have wrecked many trains. With ta down, you cannot unset the route
      even with the signal back.
    do: block ta; clear A
    until: signal A proceed
  - say: When the train is in, put A back.
    why: The route stays locked. Try to unset it, and read the refusal.
    do: stop A
    until: train 101 on II; lever A normal
  - at: S.office
    say: In the office, release the route locking of a1.
    why: From the platform you can see that the whole train is clear of the points.
    do: release a1
    until: route a1 free
  - at: S.box
    say: Unset a1, and hand the release back by blocking its field.
    why: The field goes down only with the route lever back, so the office knows that it is.
    do: unset a1; block a1
    until: field a1 locked
end: Everything is at rest. Two people had to agree, and the apparatus saw to it that they did.
