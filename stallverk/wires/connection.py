"""One connection's handshake and seals, with no I/O: lines go in, and lines and frames come out.

    dialler                         listener
    greeting (version, nonce)  -->
                               <--  greeting (version, nonce)
    sealed frames              <->  sealed frames

A seal is an HMAC over the frame and its number on this connection, under a key made from the
secret, both nonces and the direction. So the first sealed frame proves the secret, and no
frame can be forged, changed, replayed, reordered or reflected. The listener seals nothing until
the dialler has proved itself.
"""

import hashlib
import hmac
import re

from stallverk.wires.frames import VERSION, Frame, WireError, decode, encode, field

_SEALED = re.compile(rb'\{"seal":"([0-9a-f]{64})","frame":(.*)\}', re.DOTALL)
_NONCE = re.compile(r"[0-9a-f]{32}")
_REFUSALS = {
    "secret": "the two ends have different secrets (see --secret-file)",
    "version": "the two ends speak different versions of the wire protocol",
}


class Connection:
    def __init__(self, secret: bytes, dialler: bool, nonce: bytes) -> None:
        self.dialler = dialler
        self.greeted = False
        self._secret, self._nonce = secret, nonce.hex()
        self._keys = {"out": b"", "in": b""}
        self._counts = {"out": 0, "in": 0}

    def greeting(self) -> bytes:
        return encode({"stallverk": VERSION, "nonce": self._nonce}) + b"\n"

    def seal(self, frame: Frame) -> bytes:
        assert self.greeted
        assert self.dialler or self._counts["in"]
        payload = encode(frame)
        return b'{"seal":"%s","frame":%s}\n' % (self._next_seal("out", payload), payload)

    def receive(self, line: bytes) -> Frame | None:
        """The frame on a line, or None for the greeting."""
        line = line.removesuffix(b"\n")
        if self.greeted and (sealed := _SEALED.fullmatch(line)):
            if not hmac.compare_digest(sealed[1], self._next_seal("in", sealed[2])):
                self._counts["in"] = 0
                raise WireError(_REFUSALS["secret"], "secret")
            return decode(sealed[2])
        plain = decode(line)
        if self.dialler and not self._counts["in"] and str(plain.get("refused")) in _REFUSALS:
            raise WireError(_REFUSALS[plain["refused"]], "told")
        if self.greeted:
            raise WireError("a frame has no seal")
        self._greet(plain)
        return None

    @staticmethod
    def refusal(error: WireError) -> bytes:
        """What to tell the far end before hanging up."""
        return encode({"refused": error.code}) + b"\n" if error.code in _REFUSALS else b""

    def _greet(self, greeting: Frame) -> None:
        if field(greeting, "stallverk", int) != VERSION:
            raise WireError(_REFUSALS["version"], "version")
        theirs = field(greeting, "nonce", str)
        if not _NONCE.fullmatch(theirs):
            raise WireError("the nonce is wrong")
        nonces = (self._nonce, theirs) if self.dialler else (theirs, self._nonce)
        for direction in self._keys:
            sender = "dialler" if self.dialler == (direction == "out") else "listener"
            label = f"stallverk {VERSION} {sender} {' '.join(nonces)}".encode()
            self._keys[direction] = hmac.digest(self._secret, label, hashlib.sha256)
        self.greeted = True

    def _next_seal(self, direction: str, payload: bytes) -> bytes:
        self._counts[direction] += 1
        numbered = b"%d %s" % (self._counts[direction], payload)
        return hmac.digest(self._keys[direction], numbered, hashlib.sha256).hex().encode()
