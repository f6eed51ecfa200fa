"""Text that is all in memory."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _native

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

OnError = Literal["stop", "replace", "skip", "escape"]

_PIECE = 1 << 16

_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Fault:
    """Input that could not be converted, or that does not conform.

    ``offset`` and ``length`` count bytes of coded text, or characters of a ``str``.
    """

    offset: int
    length: int
    line: int
    rule: str
    clause: str
    message: str
    help: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


@dataclass(frozen=True)
class Finding:
    """What `check` reports. Only an error keeps the text from conforming."""

    severity: Literal["error", "warning"]
    fault: Fault


@dataclass(frozen=True)
class Detection:
    """The most likely code of some bytes. If it is not ``confident``, better name the code."""

    label: str
    evidence: str
    confident: bool


@dataclass(frozen=True)
class Description:
    """One label. Unless it ``encodes``, it can only be read."""

    name: str
    aliases: list[str]
    summary: str
    tolerates: str
    mapping: str
    encodes: bool


class DecodeError(UnicodeDecodeError):
    """Decoding stopped at ``fault``."""

    fault: Fault


class EncodeError(UnicodeEncodeError):
    """Encoding stopped at ``fault``."""

    fault: Fault


def decode(
    data: ReadableBuffer,
    label: str = "auto",
    *,
    on_error: OnError = "stop",
    on_fault: Callable[[Fault], object] | None = None,
    strict: bool = False,
    compose: bool = False,
    repair: bool = False,
) -> str:
    r"""Decodes ``data``, taking what senders really wrote under ``label``.

    At a fault, ``on_error`` raises `DecodeError`, or writes U+FFFD, nothing or ``\xNN``.
    ``on_fault`` is told of each. ``strict`` makes a fault of whatever `check` calls an error,
    ``compose`` joins characters that are struck over each other, and ``repair`` puts back ESC
    bytes that were stripped in transit.
    """
    data = as_bytes(data)
    decoder = _native.Decoder(label, strict=strict, compose=compose, repair=repair)
    text, at = "", 0
    while True:
        # Pieces stay in the cache, and CPython appends in place. They grow with the text, so that
        # the time is linear even where it does not.
        piece = data[at : at + max(_PIECE, at // 32)]
        at += len(piece)
        more, _, faults = decoder.decode(piece, 0, at == len(data), on_error, on_fault is not None)
        text += more
        for fields in faults:
            fault = Fault(*fields)
            if on_fault is not None:
                on_fault(fault)
            if on_error == "stop":
                end = fault.offset + fault.length
                error = DecodeError(decoder.label, data, fault.offset, end, str(fault))
                error.fault = fault
                raise error
        if at == len(data):
            return text


def encode(
    text: str,
    label: str,
    *,
    on_error: OnError = "stop",
    on_fault: Callable[[Fault], object] | None = None,
    compose: bool = False,
    fold_case: bool = False,
    transliterate: bool = False,
    pass_controls: bool = False,
) -> bytes:
    r"""Encodes ``text`` so that it conforms to ``label``.

    At a fault, ``on_error`` raises `EncodeError`, or writes ``?``, nothing or ``\u{...}``.
    ``on_fault`` is told of each. For a character that the code lacks, ``compose`` writes a base
    and diacritics joined by BS, ``fold_case`` the capital, and ``transliterate`` a likeness.
    ``pass_controls`` lets keys and colour sequences into a code that has none.
    """
    encoder = _native.Encoder(
        label,
        compose=compose,
        fold_case=fold_case,
        transliterate=transliterate,
        pass_controls=pass_controls,
    )
    data, _, faults = encoder.encode(as_utf8(text), 0, True, on_error, on_fault is not None)
    for fields in faults:
        fault = Fault(*fields)
        if on_fault is not None:
            on_fault(fault)
        if on_error == "stop":
            end = fault.offset + fault.length
            error = EncodeError(_native.canonical(label), text, fault.offset, end, str(fault))
            error.fault = fault
            raise error
    return data


def check(data: ReadableBuffer, label: str = "auto", *, compose: bool = False) -> list[Finding]:
    """Checks ``data`` against the rules of ``label``.

    ``compose`` says that the parties have agreed on composite characters (ISO 646 8.2).
    """
    findings = _native.check(as_bytes(data), label, compose)
    return [Finding(severity, Fault(*fields)) for severity, fields in findings]


def detect(data: ReadableBuffer) -> Detection:
    """Tells the most likely code of ``data``."""
    return Detection(*_native.detect(as_bytes(data)))


def labels() -> list[Description]:
    """Describes every label."""
    return [Description(*fields) for fields in _native.labels()]


def as_bytes(data: ReadableBuffer) -> bytes:
    """Copies any other buffer, which another thread could change while the GIL is released."""
    return data if isinstance(data, bytes) else memoryview(data).tobytes()


def as_utf8(text: str) -> bytes:
    """Makes one malformed byte of each surrogate, so that it is one fault."""
    try:
        return str.encode(text)
    except UnicodeEncodeError:
        return _SURROGATE.sub("\udcff", text).encode(errors="surrogateescape")
