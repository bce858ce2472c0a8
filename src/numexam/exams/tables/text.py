"""From a file to its text, whichever program saved it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.notices import Notice, NoticeKind, quoted
from numexam.exams.tables import limits
from numexam.exams.tables.codepages import guess_code_page

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "rich text (RTF)",
    b"PK\x03\x04": "a ZIP archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x1f\x8b": "a gzip archive",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_VALID_NON_ASCII = re.compile("[^\x00-\x7f\udc80-\udcff]")
_EVERYDAY_LETTER = re.compile("[\xa0-žΑ-ωА-я\u2000-\ud7ff]")
_CODE_FENCE = re.compile(r"\s*```\w*\n")
_NON_ASCII_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    notices: tuple[Notice, ...] = ()  # says so if the encoding is a guess


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    limit = limit or limits.FILE_BYTES
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file in it.")
    try:
        limits.check_size(str(path), path.stat().st_size, limit)
        with path.open("rb") as file:
            # A pipe has no size, so the reading itself is bounded too.
            data = file.read() if path.is_file() else file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be opened ({error.strerror}).") from None
    limits.check_size(str(path), len(data), limit)
    return data


def read_text(path: Path | str, encoding: str | None = None) -> str:
    """The file's text, with plain newlines and no byte-order mark."""
    return decode(read_bytes(Path(path)), str(path), encoding).text


def decode(data: bytes, place: str, encoding: str | None = None) -> Decoded:
    """`encoding` is for files that are not Unicode; a file that is says so itself."""
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{place}: this is {kind}, not plain text.")
    guess = None
    if wide := _wide_encoding(data):
        text = _decode_as(data, wide, place)
    else:
        text, guess = _decode_narrow(data.removeprefix(codecs.BOM_UTF8), place, encoding)
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x00\x1a")
    if len(_CONTROL.findall(text, 0, 4096)) > max(2, min(len(text), 4096) // 50):
        raise InputError(f"{place}: this is not a text file.")
    text = text.replace("\x00", "")
    if (fence := _CODE_FENCE.match(text)) and text.rstrip().endswith("```"):  # copied from a chat or a wiki
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    if guess is None or not (sample := _NON_ASCII_WORD.search(text)):
        return Decoded(text)
    remark = (
        f"the file is not UTF-8 and was read as {guess}, which gives {quoted(sample[0])}. "
        "If that is wrong, save it as UTF-8."
    )
    return Decoded(text, (Notice(NoticeKind.ENCODING, place, remark),))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _decode_narrow(data: bytes, place: str, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the encoding's name if that had to be guessed."""
    try:
        return data.decode("utf-8"), None
    except UnicodeDecodeError:
        if encoding:
            return _decode_as(data, encoding, place), None
    tried = data.decode("utf-8", "surrogateescape")
    valid = _VALID_NON_ASCII.findall(tried)
    # Text pasted from one file into another keeps its encoding. Bytes of a code page pass for UTF-8
    # by chance too, but seldom, and then as rare letters.
    likely = len(_EVERYDAY_LETTER.findall(tried))
    strays = sum(map(len, _STRAY_BYTES.findall(tried)))
    is_mixed = 2 * likely >= strays or (bool(valid) and max(valid) <= "ž")
    legacy = _VALID_NON_ASCII.sub("e", tried).encode("ascii", "surrogateescape") if is_mixed else data
    if (page := guess_code_page(legacy)) is None:
        raise InputError(f"{place}: this is not text in any encoding that we know. Save it as UTF-8.")
    if not is_mixed:
        return data.decode(page, "replace"), page
    text = _STRAY_BYTES.sub(
        lambda run: run[0].encode("ascii", "surrogateescape").decode(page, "replace"), tried
    )
    return text, f"a mix of UTF-8 and {page}"


def _decode_as(data: bytes, encoding: str, place: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no encoding '{encoding}'. Use a name such as cp1252.") from None
    except UnicodeError:
        raise InputError(
            f"{place}: the file is not valid {encoding}; it may be cut short. Save it again as UTF-8."
        ) from None
