"""Answers probe.rs with the CPython codec named by the argument."""

import sys

for line in sys.stdin:
    try:
        text = bytes.fromhex(line).decode(sys.argv[1])
    except UnicodeDecodeError:
        text = ""
    print("+".join(f"{ord(character):X}" for character in text))
