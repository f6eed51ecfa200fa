"""python.py LABEL CODED TEXT: prints the best seconds of Python's codec, then those of iso2022.

Prints nothing if Python has no codec that gives TEXT.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

ROUNDS = 15


def lap(decode: Callable[[], str], expected: str) -> float:
    start = time.thread_time()
    text = decode()
    seconds = time.thread_time() - start
    if text != expected:
        sys.exit("the text differs")
    return seconds


def main(label: str, coded: str, decoded: str) -> None:
    data, expected = Path(coded).read_bytes(), Path(decoded).read_bytes().decode()
    try:
        if data.decode(label) != expected:
            return
    except (LookupError, UnicodeError):
        return

    # Only now, since it adds the codecs that Python lacks.
    import iso2022

    jobs = [lambda: data.decode(label), lambda: iso2022.decode(data, label)]
    rounds = [[lap(job, expected) for job in jobs] for _ in range(ROUNDS)]
    print(*map(min, zip(*rounds, strict=True)))


if __name__ == "__main__":
    main(*sys.argv[1:])
