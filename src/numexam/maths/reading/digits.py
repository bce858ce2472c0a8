"""Reads numbers in base 2 and 16, and machine words."""

import re
from fractions import Fraction

from numexam.maths.reading.spelling import BREAK, respell
from numexam.maths.reading.unreadable import MAX_DIGITS, Unreadable
from numexam.maths.tree import Digits

_DIGITS = "0123456789abcdef"
_NAMES = {2: "b|bin|binary", 16: "h|hex|hexadecimal"}
_PREFIXES = {2: "0b|b'|%", 16: "0x|#|&h|x'"}
_NUMBER = re.compile(r"([+-]?)([0-9a-f]*)(?:\.([0-9a-f]*)(?:‾?[(\[]([0-9a-f]+)[)\]])?)?(\.\.\.+)?")
_SCALED = re.compile(r"(.+?)(?:[*x](2|16)(?:\^|\*\*)|p)[({]?([+-]?\d{1,3})[)}]?")
_LABEL = re.compile(r"\A(?:.*[=→]|(?![\dA-Fa-f]*:)[^:]*:)?", re.DOTALL)


def read_digits(text: str, like: Digits) -> Digits:
    """The text as digits of the same sort as `like`. Raises Unreadable."""
    base, plain = like.base, re.sub(rf"[\s{BREAK}|]", "", _LABEL.sub("", respell(text)[0]).lower())
    if len(plain) > MAX_DIGITS:
        raise Unreadable("too-many-digits", 0, {"limit": MAX_DIGITS})
    plain = re.sub(r"(?<!\.)\.$", "", plain)
    if like.machine_word:
        return _machine_word(plain, like, text)
    shift = 0
    if scaled := _SCALED.fullmatch(plain):
        plain, shift = scaled[1], int(scaled[3]) * (4 if scaled[2] == "16" else 1)
    number = _NUMBER.fullmatch(_bare(plain, base).replace(",", "."))
    if not number or not (number[2] or number[3] or number[4]):
        raise _not_digits(text, base)
    sign, whole, places, block, ellipsis = (part or "" for part in number.groups())
    if set(whole + places + block) - set(_DIGITS[:base]):
        raise _not_digits(text, base)
    if ellipsis and not block:
        places, block = _repeating_end(places, text)
    digits = Digits(
        sign.strip("+")
        + (whole or "0")
        + (f".{places}" if places or block else "")
        + (f"({block})" if block else ""),
        base,
    )
    return _shifted(digits, shift, text) if shift else digits


def value_of_digits(digits: Digits) -> Fraction:
    number = _NUMBER.fullmatch(digits.text.lower().replace(" ", ""))
    assert number is not None
    sign, whole, places, block, _ = (part or "" for part in number.groups())
    value = Fraction(int(whole + places or "0", digits.base))
    if block:
        value += Fraction(int(block, digits.base), digits.base ** len(block) - 1)
    return (-value if sign == "-" else value) / Fraction(digits.base) ** len(places)


def _bare(plain: str, base: int) -> str:
    """Without the marks of the base: 0x, (…)_16, a closing h."""
    named = f"(?:in)?(?:{_NAMES[base]}|base{base})"
    if base == 2:
        plain = plain.removesuffix("(2)")
    plain = re.sub(rf"_[({{]*(?:{base}|{named})[)}}]*$|\({named}\)$|(?<=.){named}$", "", plain)
    plain = re.sub(rf"^([+-]?)[(\[{{](.*)[)\]}}](?:{base})?$", r"\1\2", plain)
    return re.sub(rf"^([+-]?)(?:{_PREFIXES[base]})(?=.)", r"\1", plain).replace("_", "").replace("'", "")


def _machine_word(plain: str, like: Digits, text: str) -> Digits:
    width = len(like.text.replace(" ", ""))
    length = width * (4 if like.base == 16 else 1)
    plain = re.sub("[,;:-]", "", plain) if plain[:1] != "-" else plain
    bits = _bare(plain, 2)
    if like.base == 16 and re.fullmatch("[01]+", bits) and len(bits) > 2 * width:
        if len(bits) != length:
            return Digits(bits, 2, machine_word=True)
        return Digits(f"{int(bits, 2):0{width}x}", 16, machine_word=True)
    if like.base == 2 and re.fullmatch("0x[0-9a-f]+", plain):
        return Digits(f"{int(plain, 16):0{width}b}", 2, machine_word=True)
    word = _bare(plain, like.base).replace("0x", "")
    if not word or set(word) - set(_DIGITS[: like.base]):
        raise _not_digits(text, like.base)
    return Digits(word, like.base, machine_word=True)


def _repeating_end(places: str, text: str) -> tuple[str, str]:
    """The digits before and in the block of `0.0101...`, which has to show twice."""
    for start in range(min(len(places), 64)):
        tail = places[start:]
        for period in range(1, min(len(tail) // 2, 64) + 1):
            if tail[period:] == tail[:-period] and len(tail) > max(2, start):
                return places[:start], tail[:period]
    raise Unreadable("no-block", max(text.find(".."), 0))


def _shifted(digits: Digits, shift: int, text: str) -> Digits:
    """`1.101 * 2^3` with the point moved."""
    places, rest = divmod(shift, 4) if digits.base == 16 else (shift, 0)
    if rest:
        raise _not_digits(text, digits.base)
    number = _NUMBER.fullmatch(digits.text)
    assert number is not None
    sign, whole, fraction, block, _ = (part or "" for part in number.groups())
    row = "0" * -places + whole + fraction + (block or "0") * (max(places, 0) // len(block or "0") + 1)
    point = len(whole) + max(places, 0)
    after = f"{row[point:]}({block})" if block else row[point:].rstrip("0")
    return Digits(f"{sign}{row[:point].lstrip('0') or '0'}.{after}".removesuffix("."), digits.base)


def _not_digits(text: str, base: int) -> Unreadable:
    start = label.end() if (label := _LABEL.match(text)) else 0
    allowed = _DIGITS[:base] + _DIGITS[:base].upper() + " .,-()"
    at = next((at for at in range(start, len(text)) if text[at] not in allowed), min(start, len(text) - 1))
    return Unreadable("not-digits", at, {"text": text[at : at + 1], "base": base})
