import pickle
import random
import sys
import threading

import pytest

import iso2022

NIHON = b"\x1b$BF|K\\\x1b(B"


def test_decode_takes_any_buffer_and_detects_the_code():
    for data in (NIHON, bytearray(NIHON), memoryview(NIHON)):
        assert iso2022.decode(data) == iso2022.decode(data, "csISO2022JP") == "日本"
    with pytest.raises(TypeError):
        iso2022.decode(3)


def test_a_decoding_fault_says_where_and_why():
    with pytest.raises(UnicodeDecodeError, match="unused-position") as caught:
        iso2022.decode(b'a\n\x1b$BF|"/', "iso-2022-jp")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.encoding, error.start, error.end) == ("ISO-2022-JP", 7, 9)
    assert (error.fault.offset, error.fault.length, error.fault.line) == (7, 2, 2)


def test_an_encoding_fault_counts_characters():
    with pytest.raises(iso2022.EncodeError) as caught:
        iso2022.encode("日本😀", "iso-2022-jp")
    assert (caught.value.start, caught.value.end, caught.value.fault.rule) == (2, 3, "unencodable")


@pytest.mark.parametrize(
    ("on_error", "text", "data"),
    [
        ("replace", "a\ufffdb\ufffd", b"\xc6\xfc?a?"),
        ("skip", "ab", b"\xc6\xfca"),
        ("escape", r"a\xFFb\xC6", b"\xc6\xfc\\u{2603}a\\xFF"),
    ],
)
def test_on_error_goes_on_and_on_fault_hears_of_it(on_error, text, data):
    faults = []
    options = {"on_error": on_error, "on_fault": faults.append}
    assert iso2022.decode(b"a\xffb\xc6", "euc-jp", **options) == text
    assert iso2022.encode("日☃a\ud800", "euc-jp", **options) == data
    assert [fault.offset for fault in faults] == [1, 3, 1, 3]


def test_wrong_arguments_are_named():
    with pytest.raises(LookupError, match="nearest are ISO-2022-JP"):
        iso2022.decode(b"", "iso-2022-pj")
    with pytest.raises(iso2022.LabelError):
        iso2022.encode("", "auto")
    with pytest.raises(ValueError, match="stop, replace, skip or escape"):
        iso2022.decode(b"", on_error="ignore")


def test_options():
    assert iso2022.decode(b"\x1b$BF|", "iso-2022-jp") == "日"
    with pytest.raises(iso2022.DecodeError, match="unreset-at-end"):
        iso2022.decode(b"\x1b$BF|", "iso-2022-jp", strict=True)
    assert iso2022.decode(b"$B$3$s$K$A$O(B", "iso-2022-jp", repair=True) == "こんにちは"
    composite = iso2022.encode("é", "iso646-irv", compose=True)
    assert iso2022.decode(composite, "iso646-irv", compose=True) == "é"
    assert iso2022.encode("5 €", "ascii", transliterate=True) == b"5 EUR"
    assert len(iso2022.encode("a", "iso646-1967-6bit", fold_case=True)) == 1
    assert iso2022.encode("\x1b[1m", "iso-2022-jp", pass_controls=True) == b"\x1b[1m"


def test_check():
    assert iso2022.check(NIHON) == []
    (finding,) = iso2022.check(b"\x1b$BF|", "iso-2022-jp")
    assert (finding.severity, finding.fault.rule) == ("error", "unreset-at-end")
    assert "1468" in finding.fault.clause


def test_detect():
    detection = iso2022.detect(b"\x1b$)C\x0eGQ1[\x0f")
    assert (detection.label, detection.confident) == ("ISO-2022-KR", True)


def test_a_long_text_equals_pythons():
    text = "日本語のテキスト and some ASCII\n" * 50_000
    data = text.encode("iso2022_jp")
    assert iso2022.encode(text, "iso-2022-jp") == data
    assert iso2022.decode(data, "iso-2022-jp") == iso2022.decode(data, strict=True) == text
    with pytest.raises(iso2022.DecodeError) as caught:
        iso2022.decode(data + b"\xff", "iso-2022-jp")
    assert (caught.value.start, caught.value.fault.line) == (len(data), 50_001)


@pytest.mark.parametrize(
    "alphabet", ["a", "a\x7f\x80ÿ", "a\u07ff\u0800\ufeff\uffff", "日", "a日😀"]
)
def test_a_long_str_is_built_right_at_any_length(alphabet):
    text = "".join(random.Random(2022).choices(alphabet, k=2200))
    for length in range(2100, 2200):
        assert iso2022.decode(b"a" + text[:length].encode(), "utf-8") == "a" + text[:length]


@pytest.mark.parametrize(
    "work",
    [
        lambda: iso2022.decode(NIHON * 100_000),
        lambda: iso2022.encode("日本" * 100_000, "iso-2022-jp"),
        lambda: iso2022.check(NIHON * 100_000),
        lambda: iso2022.detect(b"ascii" * 1_000_000),
    ],
    ids=["decode", "encode", "check", "detect"],
)
def test_the_gil_is_released(work):
    """With switching all but off, another thread runs only when this one lets it."""
    gate, ran = threading.Lock(), []
    gate.acquire()
    thread = threading.Thread(target=lambda: ran.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        gate.release()
        for _ in range(1000):
            if not ran:
                work()
        assert ran
    finally:
        sys.setswitchinterval(interval)
        thread.join()
