"""Bytes into text, for tables and for the settings file."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The narrow sets of Korean and Chinese go before their wide ones, in which nearly any bytes are valid.
_CODE_PAGES = (
    *("cp1250", "cp1251", "euc_kr", "gb2312", "cp932", "cp950", "gbk", "cp949"),
    *("cp1254", "cp1253", "cp1257", "cp1256", "cp1255"),
)
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*(?:[\x80-\xff][\x40-\x7e]?[A-Za-z]*)+")
# Read as cp1252, other code pages give long runs of accented letters, or signs inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[\ufffdƒŒŸ¹¾¼¯¥ðýþÐÝÞ]|[³£][^\W\d]|[a-z]{2}[³¿]")
# Signs that names do not have, half-width kana, and scripts that do not stand side by side.
_ODDITY = re.compile(
    r"[^\w\x00-\x7f°\u3000-\u30ff]|[\uff61-\uff9f]|[A-Za-z][\u0370-\u06ff]|[\u0370-\u06ff][A-Za-z]"
    r"|[\uac00-\ud7a3][\u4e00-\u9fff]|[\u4e00-\u9fff][\uac00-\ud7a3]"
)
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

    oddities = {page: len(_ODDITY.findall(words.decode(page, "replace"))) for page in _CODE_PAGES}
    possible = [page for page, count in oddities.items() if count == min(oddities.values())]
    matches = from_bytes(b" ".join([words] * 8), cp_isolation=possible)
    if not matches:
        return possible[0]
    # A few names are too little text to tell a language by, so the commoner page wins among the equally clean.
    cleanest = min(match.chaos for match in matches)
    clean = {page for match in matches if match.chaos == cleanest for page in match.could_be_from_charset}
    return next((page for page in possible if page in clean), matches[0].encoding)
