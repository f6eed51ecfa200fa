import codecs
import email
import email.policy
import io
import random

import pytest

import iso2022

JP = "iso2022.iso-2022-jp"
CN = "iso-2022-cn"

SAMPLE = "Az éßł Жα 日本語ｶﾅ 한글 中文 é"


def writable_labels():
    return [it.name for it in iso2022.labels() if it.encodes and ":" not in it.name]


def test_every_label_is_found_by_its_name():
    for label in writable_labels():
        info = iso2022.codec(label)
        assert codecs.lookup(f"iso2022.{label}") is codecs.lookup(info.name) is info, label
    for name in ("auto", "no-such-code"):
        with pytest.raises(LookupError):
            codecs.lookup(name)


def test_str_and_bytes_methods():
    assert "中文".encode(CN) == b"\x1b$)A\x0eVPND\x0f"
    assert b"\x1b$)A\x0eVPND\x0f".decode("ISO_2022_CN") == "中文"
    message = b"Content-Type: text/plain; charset=iso-2022-cn\n\n\x1b$)A\x0eVPND\x0f"
    assert email.message_from_bytes(message, policy=email.policy.default).get_content() == "中文"


def test_builtins_are_replaced_only_when_asked():
    vendor = b"\x1b$B-!\x1b(B"
    assert vendor.decode("iso2022_jp", "replace") == "\ufffd"
    try:
        iso2022.replace_builtins("iso-2022-jp")
        assert vendor.decode("iso2022_jp") == vendor.decode("csISO2022JP") == "①"
        assert codecs.lookup("euc-kr").name == "euc_kr"
        iso2022.replace_builtins()
        assert codecs.lookup("euc-kr") is iso2022.codec("euc-kr")
        assert codecs.lookup("shift_jis").name == "shift_jis"
    finally:
        iso2022.restore_builtins()
    assert vendor.decode("iso2022_jp", "replace") == "\ufffd"


@pytest.mark.parametrize("errors", ["replace", "ignore", "backslashreplace", "surrogateescape"])
def test_decoding_handlers_act_as_with_pythons_codec(errors):
    data = b"a\xff\x1b$BF|\x80K\\\x1b(Bb"
    expected = data.decode("iso2022_jp", errors)
    assert data.decode(JP, errors) == expected
    assert "".join(codecs.iterdecode((bytes([byte]) for byte in data), JP, errors)) == expected


@pytest.mark.parametrize(
    "errors", ["replace", "ignore", "backslashreplace", "xmlcharrefreplace", "namereplace"]
)
def test_encoding_handlers_act_as_with_pythons_codec(errors):
    text = "é日☃😀本\ud800a☃"
    expected = text.encode("iso2022_jp", errors)
    assert text.encode(JP, errors) == expected
    encoder = codecs.getincrementalencoder(JP)(errors)
    assert b"".join(encoder.encode(c, False) for c in text) + encoder.encode("", True) == expected


def test_a_handler_chooses_the_replacement_and_where_to_go_on():
    codecs.register_error("test.geta", lambda error: ("〓", error.end + 2))
    assert "日☃本é語".encode(JP, "test.geta") == "日〓語".encode("iso2022_jp")
    assert b"\x1b$BF|\xffK\\8l".decode(JP, "test.geta") == "日〓語"
    codecs.register_error("test.last", lambda error: ("", -1))
    assert "☃日本".encode(JP, "test.last") == "本".encode("iso2022_jp")
    with pytest.raises(IndexError):
        b"\xff".decode(JP, "test.geta")
    with pytest.raises(UnicodeEncodeError):
        "☃ab".encode("iso646-de", "test.geta")
    assert "中\udcff".encode(CN, "surrogateescape") == b"\x1b$)A\x0eVP\x0f\xff"


def test_an_error_has_its_place_and_changes_nothing():
    decoder = codecs.getincrementaldecoder(JP)()
    assert decoder.decode(b"a\x1b$") == "a"
    with pytest.raises(UnicodeDecodeError) as caught:
        decoder.decode(b'BF|"/')
    assert caught.value.object[caught.value.start : caught.value.end] == b'"/'
    assert decoder.decode(b"BF|K") == "日"
    with pytest.raises(UnicodeDecodeError, match="truncated-character"):
        decoder.decode(b"", final=True)


def test_an_encoder_that_is_told_of_more_keeps_its_state():
    encoder = codecs.getincrementalencoder("iso2022.iso-2022-jp-2004")()
    head = encoder.encode("日か", final=False)
    state = encoder.getstate()
    encoder.encode("a", final=True)
    encoder.setstate(state)
    whole = iso2022.encode("日か\u309a", "iso-2022-jp-2004")
    assert head + encoder.encode("\u309a", final=True) == whole


@pytest.mark.parametrize("label", [JP, CN, "iso2022.iso-2022-kr"])
def test_a_file_closed_in_mid_kanji_conforms(tmp_path, label):
    path = tmp_path / "file"
    with open(path, "w", encoding=label) as file:
        print("中", "文", file=file)
        file.write("中文")
    assert iso2022.check(path.read_bytes(), label.removeprefix("iso2022.")) == []
    assert path.read_text(encoding=label) == "中 文\n中文"


def test_every_label_reads_back_what_was_written_and_appended(tmp_path):
    path, wrong = tmp_path / "file", []
    # To the WHATWG's decoder, the escape sequences where two writes meet are a fault.
    for label in set(writable_labels()) - {"whatwg-iso-2022-jp"}:
        encoding = f"iso2022.{label}"
        words = [word.encode(encoding, "ignore").decode(encoding) for word in SAMPLE.split()]
        path.write_bytes(b"")
        for some in (words[:3], words[1:2], words[3:5], words[5:]):
            with open(path, "a", encoding=encoding) as file:
                file.writelines(some)
        if path.read_text(encoding, "replace") != "".join(words[:3] + words[1:2] + words[3:]):
            wrong.append(label)
    assert wrong == []


@pytest.mark.parametrize(
    "label", ["iso-2022-cn", "iso-2022-jp-2", "iso-2022-8", "marc-8", "euc-tw"]
)
@pytest.mark.parametrize("chunk", [1, 7, 8192])
def test_seek_returns_to_what_tell_gave(label, chunk):
    data = iso2022.encode((SAMPLE + "\r\n") * 20, label, on_error="skip")
    text = iso2022.decode(data, label).replace("\r\n", "\n")

    def opened():
        file = io.TextIOWrapper(io.BytesIO(data), encoding=f"iso2022.{label}")
        file._CHUNK_SIZE = chunk
        return file

    file, places = opened(), []
    for index in range(len(text) + 1):
        places.append((index, file.tell()))
        assert file.read(1) == text[index : index + 1]
    file = opened()
    for index, place in random.Random(2022).sample(places, 100):
        file.seek(place)
        assert file.read(30) == text[index : index + 30]


def test_states_do_not_grow_with_the_input():
    decoder, numbers = codecs.getincrementaldecoder(CN)(), []
    for _ in range(50):
        decoder.decode(b"\x1b$)A\x0eVP\x0f\n\x1b$)A\x0eND")
        numbers.append(decoder.getstate()[1])
    assert set(numbers) == {numbers[0]} != {0}
    with pytest.raises(ValueError, match="shift state"):
        decoder.setstate((b"", 12345))


def test_stream_readers_and_writers():
    stream = io.BytesIO()
    codecs.getwriter(CN)(stream).writelines(["中文\n" * 100, "文"])
    stream.seek(0)
    reader = codecs.getreader(CN)(stream)
    assert reader.read(1, 1) == "中"
    reader.seek(0)
    assert list(reader) == ["中文\n"] * 100 + ["文"]
