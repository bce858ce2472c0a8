"""Numbers in base 2 and 16."""

from dataclasses import dataclass
from fractions import Fraction

from numexam.errors import InputError

MOST_DIGITS = 1900  # room for any double, and short enough to be read back as an answer
_DIGITS = "0123456789abcdef"


@dataclass(frozen=True)
class Expansion:
    """The digits of a rational number: `block` repeats for ever after `places`."""

    base: int
    negative: bool
    whole: str
    places: str
    block: str
    quotients: tuple[int, ...]  # what is divided by the base in each step
    rests: tuple[Fraction, ...]  # what is multiplied by it

    def __str__(self) -> str:
        tail = self.places + (f"({self.block})" if self.block else "")
        return f"{'-' if self.negative else ''}{self.whole}{'.' if tail else ''}{tail}"


def expand(value: Fraction | int | str, base: int) -> Expansion:
    """Divide the whole part by the base, and multiply the rest by it until it is 0 or comes round again.

    >>> str(expand("-26.375", 16)), str(expand("0.1", 2))
    ('-1a.6', '0.0(0011)')
    """
    value = Fraction(value)
    quotient, rest = divmod(abs(value), 1)
    quotients = []
    while quotient:
        quotients.append(quotient)
        quotient //= base
    rests: dict[Fraction, int] = {}  # each with its place
    while rest and rest not in rests and len(quotients) + len(rests) <= MOST_DIGITS:
        rests[rest] = len(rests)
        rest = rest * base % 1
    if len(quotients) + len(rests) > MOST_DIGITS:
        raise InputError(
            f"value: in base {base} it has more than {MOST_DIGITS} digits before they end or repeat. "
            "Choose one with fewer decimals."
        )
    whole = "".join(_DIGITS[quotient % base] for quotient in reversed(quotients)) or "0"
    digits = "".join(_DIGITS[int(rest * base)] for rest in rests)
    start = rests.get(rest, len(digits))
    return Expansion(base, value < 0, whole, digits[:start], digits[start:], tuple(quotients), tuple(rests))


def nibbles(binary: Expansion) -> tuple[list[str], list[str], list[str]]:
    """The bits in fours, counted from the point: the whole part, the places and the repeating block.

    >>> nibbles(expand("26.1", 2))
    (['0001', '1010'], ['0001'], ['1001'])
    """
    places = -(-len(binary.places) // 4)
    block = len(binary.block) // (4 if len(binary.block) % 4 == 0 else 2 - len(binary.block) % 2)
    after = fours((binary.places + (binary.block or "0") * 8)[: 4 * (places + block)])
    return fours(binary.whole.zfill(-(-len(binary.whole) // 4) * 4)), after[:places], after[places:]


def fours(bits: str) -> list[str]:
    return [bits[start : start + 4] for start in range(0, len(bits), 4)]
