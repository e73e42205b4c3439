"""The text of a file that does not say how it is encoded."""

from __future__ import annotations

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")  # Excel's three: "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)"
_FRENCH = re.compile("[àâçéèêëîïôùûœÉ°²³µ€’«»\xa0]")
_SAMPLE = 100_000


def code_page(data: bytes) -> str:
    """UTF-8 if the bytes can be that, or else the Western code page in which they look most like French.

    >>> [code_page("Dépôt".encode(name)) for name in ("utf-8", "cp1252", "cp850")]
    ['utf-8', 'cp1252', 'cp850']
    """
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = data[error.start : error.start + _SAMPLE]
        return max(_CODE_PAGES, key=lambda name: len(_FRENCH.findall(sample.decode(name, "replace"))))
    return "utf-8"


def mostly_utf8(data: bytes) -> bool:
    """Whether the accented letters that are good UTF-8 outnumber the bytes that are not."""
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") < len(text) - len(text.encode("ascii", "ignore")) or data.isascii()


def decode(data: bytes) -> str:
    """The text, with composed accents and no byte-order mark. Raises `UnicodeError` if it is cut short."""
    name = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:1000:2].count(0), data[1:1000:2].count(0)
    if name is None and max(even, odd) > len(data[:1000]) / 4:
        name = "utf-16-le" if odd > even else "utf-16-be"
    if name is not None:
        text = data.decode(name)
    elif (page := code_page(data)) == "utf-8":
        text = data.decode(page)
    else:  # lines added by another program may still be UTF-8
        text = "".join(_line(line, page) for line in data.splitlines(keepends=True))
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def _line(data: bytes, page: str) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if not mostly_utf8(data):
            return data.decode(page, "replace")
    text = data.decode("utf-8", "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 0xFF]).decode(page, "replace"), text)
