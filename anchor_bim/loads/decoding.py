"""Bytes to text. A code page leaves no mark in a file, so the model's own names are the best witness."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

from anchor_bim.loads.notes import fault
from anchor_bim.text import _

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_EVERYDAY = {
    # The codes of the punctuation and the commonest characters of each double-byte page.
    "cp950": ((0xA140, 0xC67E),),
    "cp949": ((0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)),
    "gbk": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    "cp932": ((0x8140, 0x9872),),
}
_CODE_PAGES = (
    "cp1252", "cp950", "gbk", "cp932", "cp949", "cp1251", "cp1250", "cp1253", "cp1254", "cp1255", "cp1256",
    "cp1257", "cp874", "cp850", "mac_roman",
)  # fmt: skip
_SIGNS = "·°²³±×–—‘’“”€§\xa0"
_SAMPLE_LINES = 2000


def decode(
    raw: bytes, file: str, stated: str | None, names: Callable[[], set[str]]
) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed. `names` gives the model's names."""
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), stated)
    encoding = encoding or _unmarked_utf16(raw)
    guessed = None
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding or _is_damaged_utf8(raw):
            line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise fault(
                file,
                line,
                _(
                    "this is not {encoding} text. Save the file again, or set load_table.encoding.",
                    encoding=encoding or "UTF-8",
                ),
            ) from None
        text, guessed = _guess(raw, names())
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if "\0" in text:
        raise fault(
            file,
            text.count("\n", 0, text.index("\0")) + 1,
            _("this is not text. Save the table as CSV or xlsx."),
        )
    return text, guessed


def _unmarked_utf16(raw: bytes) -> str | None:
    even, odd = raw[:2000:2], raw[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _is_damaged_utf8(raw: bytes) -> bool:
    """A code page seldom makes valid UTF-8 by chance, so a few bad bytes among good ones are damage."""
    text = raw.decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - bad >= 4 * bad


def _guess(raw: bytes, names: set[str]) -> tuple[str, str]:
    """The page that spells the most names of the model, and then the one that reads most like words."""
    sample = b"\n".join([line[:500] for line in raw.splitlines() if not line.isascii()][:_SAMPLE_LINES])

    def merit(page: str) -> tuple[int, float]:
        text = sample.decode(page, errors="replace")
        cells = {cell.strip(' "') for cell in re.split(r"[,;\t|\n]", text) if not cell.isascii()}
        return len(cells & names), _plausibility(text, page)

    for page in sorted(_CODE_PAGES, key=merit, reverse=True):
        with suppress(UnicodeDecodeError):
            return raw.decode(page), page
    raise AssertionError("mac_roman decodes every byte")


def _plausibility(text: str, page: str) -> float:
    runs = re.findall(r"[^\x00-\x7f]+", text)
    if page in _EVERYDAY:
        codes = (int.from_bytes(letter.encode(page, errors="replace")) for run in runs for letter in run)
        likely = sum(any(low <= code <= high for low, high in _EVERYDAY[page]) for code in codes)
    else:
        # Accents come singly or in pairs; whole words of high bytes are another alphabet.
        likely = sum(
            len(run)
            for run in runs
            if all(letter.isalpha() or letter in _SIGNS for letter in run)
            and (len(run) <= 2 if page != "cp1251" else run[1:].islower() or run.isupper())
        )
    return likely / max(1, sum(map(len, runs)))
