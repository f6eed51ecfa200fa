"""What `iso2022 mail` does, done with Python's mailbox and email.

Usage: mail.py default|compat32 jsonl|mbox MBOX

`default` is the interface that Python's documentation recommends. `compat32` is the older one,
which leaves more to the caller and is several times faster.
"""

import email
import email.policy
import json
import mailbox
import sys
from email.charset import Charset
from email.header import Header, decode_header, make_header
from email.message import Message
from email.utils import formataddr, getaddresses, parsedate_to_datetime
from typing import Any

ADDRESS_FIELDS = ("from", "to", "cc")
UTF8 = Charset("utf-8")
UTF8.body_encoding = None  # type: ignore[assignment]


def words(value: Any) -> str:
    return str(make_header(decode_header(value))) if "=?" in value else str(value)


def addresses(message: Message, field: str) -> list[tuple[str, str]]:
    values = message.get_all(field, [])
    if message.policy is email.policy.default:
        return [(box.display_name, box.addr_spec) for value in values for box in value.addresses]
    return [(words(name), address) for name, address in getaddresses(values)]


def payload(part: Message) -> bytes:
    data = part.get_payload(decode=True)
    assert isinstance(data, bytes)
    return data


def text(part: Message) -> str:
    return payload(part).decode(part.get_content_charset("ascii"), "replace")


def row(message: Message) -> bytes:
    body, attachments = [], []
    for part in message.walk():
        if name := part.get_filename():
            kind = part.get_content_type()
            attachments.append({"name": words(name), "type": kind, "size": len(payload(part))})
        elif part.get_content_maintype() == "text":
            body.append(text(part))
    fields: dict[str, Any] = {
        "message_id": message["message-id"],
        "date": parsedate_to_datetime(message["date"]).isoformat(),
    }
    for field in ADDRESS_FIELDS:
        fields[field] = [{"name": n, "address": a} for n, a in addresses(message, field)]
    fields |= {"subject": words(message["subject"]), "body": "".join(body)}
    fields["attachments"] = attachments
    return json.dumps(fields, ensure_ascii=False).encode() + b"\n"


def rewritten(message: Message) -> bytes:
    is_modern = message.policy is email.policy.default
    subject = words(message["subject"])
    message.replace_header("subject", subject if is_modern else Header(subject, "utf-8").encode())
    for field in ADDRESS_FIELDS:
        if pairs := addresses(message, field):
            message.replace_header(field, ", ".join(map(formataddr, pairs)))
    for part in message.walk():
        if part.get_content_maintype() == "text" and not part.get_filename():
            decoded = text(part)
            del part["content-transfer-encoding"]
            part.set_payload(decoded, UTF8)
    return message.as_bytes(unixfrom=True).replace(b"\nFrom ", b"\n>From ") + b"\n"


def main(interface: str, form: str, path: str) -> None:
    policy = getattr(email.policy, interface)
    convert = row if form == "jsonl" else rewritten
    box = mailbox.mbox(path, create=False)
    for key in box.iterkeys():
        message = email.message_from_bytes(box.get_bytes(key), policy=policy)
        sys.stdout.buffer.write(convert(message))


if __name__ == "__main__":
    main(*sys.argv[1:])
