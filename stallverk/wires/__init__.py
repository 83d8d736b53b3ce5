"""Line wires over TCP: the protocol without I/O, and the sockets that carry it."""
