import base64
import gzip
import json
import os
import subprocess
from pathlib import Path

import pytest

import iso2022

ROOT = Path(__file__).parents[3]

LETTERS = [
    ("ISO-2022-JP", "日本語の手紙です。"),
    ("ISO-2022-KR", "한국어 편지입니다."),
    ("ISO-2022-CN", "这是中文信。"),
    ("ISO-8859-1", "Grüße aus Köln"),
]


def letter(number):
    label, text = LETTERS[number % len(LETTERS)]
    word = base64.b64encode(iso2022.encode(text, label)).decode()
    header = (
        f"From: =?{label}?B?{word}?= <a{number}@example.org>\n"
        "To: b@example.org, C <c@example.org>\n"
        f"Subject: =?{label}?B?{word}?=\n"
        f"Message-ID: <{number}@example.org>\n"
        f"Date: {'Mon, 3 Feb 1997 04:05:06 +0900' if number % 5 else 'soon'}\n"
        f"Content-Type: text/plain; charset={label}\n"
        + ('Content-Disposition: inline; filename="a.txt"\n' if number % 7 == 3 else "")
    )
    body = f"{text}\n>From a quoted line\nFrom here on, nobody quoted\n" * (1 + number % 9)
    damage = b"\x1b$B\x22\x2f\x1b(B\0\n" if number % 8 == 4 else b""
    return header.encode() + b"\n" + iso2022.encode(body, label) + damage


def mbox(numbers):
    return b"".join(b"From a Mon Feb  3 04:05:06 1997\n" + letter(n) + b"\n" for n in numbers)


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    """A tree with each kind of container, and two files that hold no mail."""
    root = tmp_path_factory.mktemp("archive")
    (root / "large.mbox").write_bytes(mbox(range(600)))
    (root / "small.mbox").write_bytes(mbox(range(600, 603)))
    (root / "old.mbox.gz").write_bytes(gzip.compress(mbox(range(603, 620))))
    (root / "empty.mbox").write_bytes(b"")
    (root / "notes.txt").write_text("This is not mail.\n")
    for folder in ("cur", "new", "tmp"):
        (root / "Maildir" / folder).mkdir(parents=True)
    for number in range(620, 625):
        (root / "Maildir" / "cur" / f"{number}:2,S").write_bytes(letter(number))
    return root


@pytest.fixture(scope="session")
def command_rows():
    """Runs ``iso2022 mail --to jsonl``: the one in $ISO2022, or else this workspace's."""
    cargo = ["cargo", "run", "--quiet", "--package", "iso2022-cli", "--"]
    command = [os.environ["ISO2022"]] if "ISO2022" in os.environ else cargo

    def run(*arguments):
        arguments = [*command, "mail", "--to", "jsonl", *arguments]
        done = subprocess.run(arguments, cwd=ROOT, capture_output=True)
        assert done.returncode in (0, 1), done.stderr
        rows = [json.loads(line) for line in done.stdout.splitlines()]
        assert rows
        return rows

    return run
