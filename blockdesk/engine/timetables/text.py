"""Bytes to text, however the file was saved."""

import codecs
import unicodedata

from blockdesk.engine.timetables.faults import DistrictError, check_size

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))


def unicode_text(raw: bytes) -> str | None:
    """The text of a file in any Unicode encoding, or None if it is in some other."""
    check_size(len(raw))
    marked = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_wide(raw)
    try:
        text = raw.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked:
            raise DistrictError(f"The file looks like {marked.upper()} text but is damaged.") from None
        return None
    if "\0" in text.rstrip("\0"):
        raise DistrictError("The file is not text. Save it as CSV, xlsx, ods or TOML.")
    return even_lines(text)


def even_lines(text: str) -> str:
    """Without a byte-order mark, a DOS end-of-file mark, or any line end but a newline."""
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def tidy(text: str) -> str:
    """One line with single spaces, composed accents and nothing invisible."""
    return " ".join(
        (text if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE))).split()
    )


def _unmarked_wide(raw: bytes) -> str | None:
    """UTF-16 with no mark shows itself by a zero in every other byte."""
    head = raw[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
