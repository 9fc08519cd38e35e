"""Bytes into text, for tables and for the settings file."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp932", "cp949", "cp950", "gbk"]
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Read as cp1252, other code pages give long runs of accented letters, or signs inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[\ufffd¹¾¼¯¥ðýþÐÝÞ]|[³£¿][a-z]|[a-z]{2}[³¿]")
_SAMPLE_BYTES = 2**16


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by the mark at the start of a file or by the zeros between its letters."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    start = start[:200]
    for encoding, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > 0.7 * len(high) and 0 not in low:
            return encoding
    return None


class Decoder:
    """Decodes whole lines as UTF-8 and, where they are not, in the given code page or the likeliest."""

    def __init__(self, code_page: str | None = None) -> None:
        self._code_page = code_page
        self.guessed: str | None = None

    def decode(self, data: bytes) -> str:
        try:
            return data.decode()
        except UnicodeDecodeError:
            pass
        escaped = data.decode(errors="surrogateescape")
        stray = len(re.findall("[\udc80-\udcff]", escaped))
        sound = len(re.findall("[^\x00-\x7f\udc80-\udcff]", escaped))
        # Double-byte code pages form some valid UTF-8 by chance, but with runs of stray bytes around it.
        if sound >= stray and not re.search("[\udc80-\udcff][^\x00-\x7f]|[^\x00-\x7f][\udc80-\udcff]", escaped):
            return re.sub("[\udc80-\udcff]", _stray_letter, escaped)
        if self._code_page is None:
            self._code_page = self.guessed = _likeliest_code_page(data)
        return data.decode(self._code_page, "replace")


def _stray_letter(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _likeliest_code_page(data: bytes) -> str:
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    words = b" ".join(dict.fromkeys(_FOREIGN_WORD.findall(lines)))
    if not _NOT_WESTERN.search(words.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join([words] * 8), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode_whole(data: bytes) -> str:
    wide = wide_encoding(data)
    return data.decode(wide, "replace") if wide else Decoder().decode(data.removeprefix(codecs.BOM_UTF8))
