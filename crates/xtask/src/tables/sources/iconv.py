"""Answers probe.rs with the iconv(3) converter named by the argument."""

import sys
from ctypes import CDLL, byref, c_char_p, c_size_t, c_ssize_t, c_void_p, cast, create_string_buffer

libc = CDLL("libc.so.6")
libc.iconv_open.restype = c_void_p
libc.iconv.restype = c_ssize_t

converter = c_void_p(libc.iconv_open(b"UTF-8", sys.argv[1].encode()))
if converter.value == c_void_p(-1).value:
    sys.exit(f"iconv does not know {sys.argv[1]}")


def decode(data):
    output = create_string_buffer(64)
    source, unread = c_char_p(data), c_size_t(len(data))
    target, room = cast(output, c_char_p), c_size_t(len(output))
    libc.iconv(converter, None, None, None, None)  # Back to the initial state.
    status = libc.iconv(converter, byref(source), byref(unread), byref(target), byref(room))
    return "" if status < 0 else output.value.decode()


for line in sys.stdin:
    print("+".join(f"{ord(character):X}" for character in decode(bytes.fromhex(line))))
