format: 1
about: Open a siding with key locks, and shunt into it.
layout: spur-siding
start: ["S: train 7 from X to S", "S: clear A", "settle", "S: stop A"]
steps:
  - at: S
    say: Goods train 7 has wagons for the spur. Take both keys from the semaphore.
    why: They come out only with both arms at stop, and without them no arm can rise. A key is the
      cheapest locking there is.
    do: take signal1; take signal2
    until: hand K 2
  - say: Put one key in the lock of points 1, and throw them.
    why: With the points open the key is trapped, so it cannot be back in the semaphore.
    do: insert 1; throw 1 reverse
    until: points 1 reverse
  - say: Unlock the derailer SpI too, and take it off the rail.
    why: A derailer throws a runaway wagon off the spur before it can reach the main line.
    do: insert SpI; throw SpI reverse
    until: points SpI reverse
  - say: Shunt the train into track II.
    why: It moves slowly, on sight, and follows the points as they lie.
    do: shunt 7 to II
    until: train 7 standing on II
  - say: Put the derailer back on, and the points normal.
    why: Only then do the locks let go of their keys.
    do: throw SpI normal; throw 1 normal
    until: points SpI normal; points 1 normal
  - say: Take both keys, and put them back in the semaphore.
    why: Two keys in the semaphore prove that both locks are shut, with no wire between them.
    do: take 1; take SpI; insert signal1; insert signal2
    until: keylock signal1 full; keylock signal2 full
end: The siding is locked, and the signals can be cleared again.
