"""Print a line of JSON for each message of an mbox or a Maildir, as Python's library reads it."""

import base64
import email
import email.policy
import json
import mailbox
import sys
from email.message import EmailMessage
from pathlib import Path


def text_of(part: EmailMessage) -> str:
    text = part.get_content().replace("\r\n", "\n")
    if part.get_param("delsp") == "yes":
        text = text.replace(" \n", "")
    return text if text.endswith("\n") else text + "\n"


def main(path: Path) -> None:
    box = mailbox.Maildir(path, create=False) if path.is_dir() else mailbox.mbox(path)
    for key in sorted(box.keys()):
        message = email.message_from_bytes(box.get_bytes(key), policy=email.policy.default)
        parts = [part for part in message.walk() if not part.is_multipart()]
        files = [part for part in parts if part.get_filename()]
        row = {
            "subject": message["subject"],
            "body": "".join(text_of(part) for part in parts if not part.get_filename()),
            "names": [part.get_filename() for part in files],
            "files": [base64.b64encode(part.get_payload(decode=True)).decode() for part in files],
        }
        print(json.dumps(row))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
