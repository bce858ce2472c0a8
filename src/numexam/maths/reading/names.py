"""Splits a run of letters, such as `xsinx`, into variables, constants and functions."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from numexam.maths.tree import FUNCTIONS, TRIGONOMETRIC, Constant, Node, Numeral, Symbol

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK |= {letter.upper(): GREEK[letter].title() for letter in "γδθλξσφψω"}

PI, E, IMAGINARY_UNIT = Constant("pi"), Constant("e"), Constant("i")
_CONSTANTS = {"e": E, "E": E, "i": IMAGINARY_UNIT, "j": IMAGINARY_UNIT, "I": IMAGINARY_UNIT}
_CONSTANTS |= dict.fromkeys(("pi", "Pi", "PI", "π", "Π"), PI)

# Every spelling of a function, in lower case. Those that a tree lacks are rewritten by the parser.
_FUNCTIONS = {name: name for name in FUNCTIONS}
_FUNCTIONS |= {prefix + name: "arc" + name for name in TRIGONOMETRIC for prefix in ("a", "inv")}
_FUNCTIONS |= {prefix + name: "arc" + name for name in TRIGONOMETRIC[6:] for prefix in ("ar", "arg")}
_FUNCTIONS |= {name: name for name in ("log", "lg", "frac", "binomial", "root", "pow")}
_FUNCTIONS |= {"cosec": "csc", "cosech": "csch", "arccosec": "arccsc", "cotan": "cot", "ctg": "cot"}
_FUNCTIONS |= {"tg": "tan", "arctg": "arctan", "sgn": "sign", "fabs": "abs"}
# These count only as a whole word before a bracket, where they cannot be a product of variables.
_CALLED = {name: name for name in ("sind", "cosd", "tand", "ld", "rational", "complex", "float", "expm1")}
_CALLED |= {"log1p": "log1p", "lb": "ld", "power": "pow", "nthroot": "root", "surd": "root"}
_CALLED |= {"fraction": "rational", "fact": "factorial", "signum": "sign", "squareroot": "sqrt"}
_CALLED |= {"gamma": "gamma", "loge": "log", "sh": "sinh", "ch": "cosh", "sen": "sin"}
_CALLED |= {"sine": "sin", "cosine": "cos", "tangent": "tan"}
_CALLED |= dict.fromkeys(("binom", "nchoosek", "comb", "choose", "ncr"), "binomial")
_CALLED |= dict.fromkeys(("float64", "float32", "int64", "mpf", "double"), "float")

_UNKNOWN = ("atan2", "arctan2")  # unknown, and not the arctangent of 2

_KEYWORDS = {
    word: kind
    for kind, words in {
        ",": "and or",
        "=": "is are equals",
        "≈": "approx approximately about roughly ca circa",
        "→": "so thus hence therefore",
        "°": "deg degree degrees",
        "where": "for on if when where with otherwise else",
        "∈": "in",
        "*": "times",
        "list": "array matrix vector vec list mat",
        "transpose": "transpose",
        "option": "dtype",
        "-": "minus negative",
        "+": "plus",
        "diag": "diag",
        "eye": "eye identity",
        "inf": "inf infty infinity oo",
        "nan": "nan",
    }.items()
    for word in words.split()
}
_LONGEST_SPELLING = 9
_LONGEST_RUN = 60
_PARTS = re.compile(r"([^\W\d_]+)(.*?)('*)", re.DOTALL)


class Name(NamedTuple):
    """One token's worth of a run of letters."""

    kind: str
    text: str
    value: str = ""  # the function's name in a tree; for a stranger, the whole run
    node: Node | None = None  # the symbol or constant; a logarithm's base
    is_stranger: bool = False  # a variable that the context does not know


@lru_cache(maxsize=4096)
def split(run: str, variables: frozenset[str], is_called: bool) -> tuple[Name, ...]:
    """The names in letters with an optional index and primes. Digits that are no index are left over."""
    parts = _PARTS.fullmatch(run)
    assert parts is not None
    letters, index, primes = parts.groups()
    known = {joined(name): name for name in variables}
    if (name := known.get(joined(run))) is not None:
        return (Name("name", run, node=Symbol(name)),)
    if is_called and run.lower() in _CALLED and not set(run) <= known.keys():
        return (Name("function", run, _CALLED[run.lower()]),)
    if is_called and run.lower() in _UNKNOWN:
        return (Name("word", run),)
    if letters.lower() in _KEYWORDS and not index and not set(letters) <= {*known, "i"}:
        return (Name(_KEYWORDS[letters.lower()], letters),)
    if len(letters) > _LONGEST_RUN and not set(letters) <= known.keys():
        return (Name("word", run),)
    if index or primes:
        tail = joined(index) if not primes else _derivative_index(index, primes)
        for start in range(len(letters)):
            if (name := known.get(joined(letters[start:]) + tail)) is not None:
                last = Name("name", run[start:], node=Symbol(name))
                return (*_cheapest_split(letters[:start], known), last)
    *front, last = _cheapest_split(letters, known)
    return (*front, *_with_index(last, index, primes, is_called))


def is_mathematical(letters: str, variables: frozenset[str]) -> bool:
    """Whether letters and spaces are more likely a product such as `x sin y` than words."""
    runs = [split(run, variables, False) for run in re.findall(r"[^\W\d_]+", letters)]
    for names in runs:
        strangers = [name for name in names if name.is_stranger and len(name.text) == 1]
        if names[0].kind not in ("name", "function") or (len(names) > 3 and len(strangers) > 2):
            return False
    return runs[-1][-1].kind == "name"


def joined(name: str) -> str:
    """A name as a tree spells it: `λ_1` is `lambda1`."""
    return "".join(GREEK.get(letter, letter) for letter in name if letter not in "_{}()[], ")


def _derivative_index(index: str, primes: str) -> str:
    order = joined(index) or "0"
    return str(int(order) + len(primes)) if order.isdecimal() and len(order) < 3 else primes


def _with_index(last: Name, index: str, primes: str, is_called: bool) -> Iterator[Name]:
    subscript = joined(index)
    if not index and not primes:
        yield last
    elif last.value == "log" and (index.startswith("_") or (is_called and index in ("2", "10"))):
        if subscript.isdecimal() and len(subscript) < 9:
            yield last._replace(text=last.text + index, node=Numeral(Fraction(int(subscript))))
        elif subscript.isalpha():
            yield last._replace(text=last.text + index, node=_CONSTANTS.get(subscript, Symbol(subscript)))
        else:
            yield last
    elif last.kind == "function" or (last.node in (PI, IMAGINARY_UNIT) and index.isdigit()):
        yield last
    elif primes or not subscript.isalnum():
        yield Name("word", last.text + index + primes)
    else:
        yield Name("name", last.text + index, "", Symbol(joined(last.text) + subscript), is_stranger=True)


def _cheapest_split(letters: str, known: dict[str, str]) -> list[Name]:
    """The split into the fewest and most familiar names."""
    longest = max([_LONGEST_SPELLING, *map(len, known)])
    best: dict[int, tuple[int, Name, int]] = {}
    for start in reversed(range(len(letters))):
        for end in range(start + 1, min(start + longest, len(letters)) + 1):
            if found := _meaning(letters[start:end], known):
                cost = found[0] + (best[end][0] if end in best else 0)
                if start not in best or cost <= best[start][0]:
                    best[start] = cost, found[1], end
    names, start = [], 0
    while start in best:
        _, name, start = best[start]
        names.append(name._replace(value=letters) if name.is_stranger else name)
    return names


def _meaning(text: str, known: dict[str, str]) -> tuple[int, Name] | None:
    """What the letters name, and how far-fetched that is."""
    spelled = "lambda" if text == "lamda" else joined(text)
    if spelled in known:
        return 10, Name("name", text, node=Symbol(known[spelled]))
    if text in _CONSTANTS:
        return 12, Name("name", text, node=_CONSTANTS[text])
    if function := _FUNCTIONS.get(text.lower()):
        return 10 if len(text) > 2 or function == "ln" else 25, Name("function", text, function)
    if len(text) == 1 or (text.isascii() and spelled.lower() in GREEK.values()):
        return 40 if len(text) == 1 else 30, Name("name", text, node=Symbol(spelled), is_stranger=True)
    return None
