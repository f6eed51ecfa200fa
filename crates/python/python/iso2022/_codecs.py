"""Python's codec interfaces. `_registry` makes a subclass of each for every label."""

from __future__ import annotations

import codecs
import threading
import zlib
from typing import TYPE_CHECKING, Any, ClassVar

from . import _native
from ._text import Fault, OnError, as_bytes, as_utf8

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# The handlers that the decoder can stand in for.
_ON_ERROR: dict[str, OnError] = {"replace": "replace", "ignore": "skip"}

# Compound Text may end with any set as G1, and text that is appended counts on Latin-1.
_RESUME = {"compound-text": b"\x1b-A"}


class States:
    """Numbers the states of one label's decoders, the initial one 0.

    ``TextIOWrapper.tell`` has 30 bits for a state, and designations need more. The number is a
    checksum, so that one from another process is never taken for some other state.
    """

    _LIMIT = 1 << 30

    def __init__(self, initial: _native.Decoder) -> None:
        self._decoders = {0: initial}
        self._numbers = {initial.save(): 0}
        self._lock = threading.Lock()

    def number(self, decoder: _native.Decoder) -> int:
        saved = decoder.save()
        with self._lock:
            if saved not in self._numbers:
                number = zlib.crc32(saved) % self._LIMIT
                while number in self._decoders:
                    number = (number + 1) % self._LIMIT
                self._numbers[saved], self._decoders[number] = number, decoder.copy()
            return self._numbers[saved]

    def decoder(self, number: int) -> _native.Decoder:
        if number not in self._decoders:
            raise ValueError("this position has a shift state that the process has not met yet")
        return self._decoders[number].copy()


class IncrementalDecoder(codecs.BufferedIncrementalDecoder):
    """A call that raises changes nothing."""

    label: ClassVar[str]
    states: ClassVar[States]

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        self._decoder = self.states.decoder(0)

    def _buffer_decode(self, input: ReadableBuffer, errors: str, final: bool) -> tuple[str, int]:
        data, decoder = as_bytes(input), self._decoder.copy()
        pieces, at = [], 0
        while True:
            text, read, faults = decoder.decode(data, at, final, _ON_ERROR.get(errors, "stop"))
            read -= decoder.rebase()
            pieces.append(text)
            if not faults:
                self._decoder = decoder
                return "".join(pieces), at + read
            fault = Fault(*faults[0])
            start = at + fault.offset
            error = UnicodeDecodeError(self.label, data, start, start + fault.length, str(fault))
            replacement, at = _handle(error, errors)
            if not isinstance(replacement, str):
                raise TypeError("decoding error handler must return (str, int) tuple")
            pieces.append(replacement)

    def reset(self) -> None:
        self.setstate((b"", 0))

    def getstate(self) -> tuple[bytes, int]:
        return self.buffer, self.states.number(self._decoder)

    def setstate(self, state: tuple[bytes, int]) -> None:
        self.buffer, self._decoder = state[0], self.states.decoder(state[1])


class IncrementalEncoder(codecs.IncrementalEncoder):
    """A call that raises changes nothing.

    A text file never says which write is its last. So unless ``final`` is given as false, each
    call holds nothing back and ends in the initial state.
    """

    label: ClassVar[str]

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        self._encoder, self._held = _native.Encoder(self.label), ""
        self._due = b""
        self._saved: list[tuple[_native.Encoder, str, bytes]] = []

    def encode(self, input: str, final: bool = True) -> bytes:
        encoder = self._encoder.copy()
        text = self._held + input
        data = as_utf8(text)
        pieces, at, index = [self._due], 0, 0
        while True:
            piece, read, faults = encoder.encode(data, at, bool(final), "stop")
            pieces.append(piece)
            at += read
            if not faults:
                held = len(data[at:].decode(errors="replace"))
                self._encoder, self._held, self._due = encoder, text[len(text) - held :], b""
                return b"".join(pieces)
            fault = Fault(*faults[0])
            start = index + fault.offset
            error = UnicodeEncodeError(self.label, text, start, start + 1, str(fault))
            replacement, index = _handle(error, self.errors)
            pieces.append(_encode_replacement(encoder, replacement, error))
            if index != start + 1:
                skipped = len(as_utf8(text[min(index, start + 1) : max(index, start + 1)]))
                at += skipped if index > start else -skipped

    def reset(self) -> None:
        self._encoder, self._held, self._due = _native.Encoder(self.label), "", b""

    def getstate(self) -> int:
        """Returns a number that only this encoder can take back."""
        self._saved.append((self._encoder, self._held, self._due))
        return len(self._saved)

    def setstate(self, state: int | str) -> None:
        """A text file passes 0 when it is about to write somewhere after its start."""
        if state == 0:
            self.reset()
            self._due = _RESUME.get(self.label, b"")
            started = self._encoder.copy()
            if started.encode(b"a", 0, True, "skip")[0].startswith(codecs.BOM_UTF16_LE):
                self._encoder = started
        elif isinstance(state, int) and 0 < state <= len(self._saved):
            self._encoder, self._held, self._due = self._saved[state - 1]
        else:
            raise ValueError("this state is not from this encoder")


class StreamReader(codecs.StreamReader):
    decoder_class: ClassVar[type[IncrementalDecoder]]

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._decoder = self.decoder_class()

    def decode(self, input: ReadableBuffer, errors: str = "strict") -> tuple[str, int]:
        return self._decoder._buffer_decode(input, errors, False)

    def reset(self) -> None:
        super().reset()
        self._decoder.reset()


class StreamWriter(codecs.StreamWriter):
    encoder_class: ClassVar[type[IncrementalEncoder]]

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._encoder = self.encoder_class()

    def encode(self, input: str, errors: str = "strict") -> tuple[bytes, int]:
        self._encoder.errors = errors
        return self._encoder.encode(input), len(input)

    def reset(self) -> None:
        self._encoder.reset()


def _handle(error: UnicodeDecodeError | UnicodeEncodeError, errors: str) -> tuple[str | bytes, int]:
    """Asks the handler named ``errors`` what to write, and where to go on."""
    replacement, position = codecs.lookup_error(errors)(error)
    length = len(error.object)
    if not -length <= position <= length:
        raise IndexError(f"position {position} from error handler out of bounds")
    return replacement, position + length if position < 0 else position


def _encode_replacement(
    encoder: _native.Encoder, replacement: str | bytes, error: UnicodeEncodeError
) -> bytes:
    if isinstance(replacement, bytes):
        return encoder.encode(b"", 0, True, "stop")[0] + replacement
    data = as_utf8(replacement)
    piece, read, faults = encoder.encode(data, 0, False, "stop", flush=True)
    if faults or read < len(data):
        raise error
    return piece
