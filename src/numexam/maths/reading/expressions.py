"""The grammar of one expression.

Where text has two readings the parser takes the usual one and notes a doubt. Parsing again with that doubt
among the `unusual` ones gives the other reading.
"""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from numexam.maths.reading import functions
from numexam.maths.reading.names import PI, E, joined
from numexam.maths.reading.tokens import TEN, Token, numeral, repeating_decimal, tokens_at
from numexam.maths.reading.unreadable import MAX_DEPTH, MAX_DIGITS, Unreadable
from numexam.maths.tree import (
    TRIGONOMETRIC,
    Call,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    symbols,
)

CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ROOTS = {"√": 2, "∛": 3, "∜": 4}
OPERAND_STARTS = frozenset({"number", "name", "function", *CLOSERS, *_ROOTS})
_SUFFIXES = frozenset({"^", "!", "°", "%", "*^"})
_AFTER_PLAIN_NUMBER = frozenset({"+", "-", "/", "^", ")", "}", "end"})
_TENS = frozenset({"10", "e", "E"})
_TALLEST_TREE = 2 * MAX_DEPTH + 10  # what recursive code can walk: a sum and a product in each bracket
_MINUS_ONE = Negative(Numeral(Fraction(1)))
_PLAIN_DECIMAL = re.compile(r"\d*[.,]\d*")
_REPEATING_END = re.compile(r"[.,]\d*?(?:(\d)\1\1|(\d{2,6})\2)$")
_WHOLE_EXPONENT = re.compile(r"(?:\^[({]?-?|[({]-?|-)\d+(?![\d.A-Za-z])")
_SCIENTIFIC = re.compile(r"(.+?) ?e ?([+-].+)")


class Doubt(NamedTuple):
    """A place with two readings."""

    cause: str
    position: int

    @property
    def is_harmless(self) -> bool:
        """With a variable a, `acos(t)` is as plainly a product as it is an inverse. Either reading counts."""
        return self.cause == "a-times"


def parse(
    tokens: Sequence[Token], variables: frozenset[str], unusual: Collection[Doubt] = ()
) -> tuple[Node, list[Doubt]]:
    parser = _Parser(tokens, variables, unusual)
    node = parser.sum()
    if parser.tokens[parser.at].kind != "end":
        raise parser.unexpected()
    if len(tokens) > MAX_DEPTH and _height(node) > _TALLEST_TREE:
        raise too_deep(tokens[0])
    return node, parser.doubts


def too_deep(token: Token) -> Unreadable:
    return Unreadable("too-deep", token.position, {"limit": MAX_DEPTH})


def _height(node: Node) -> int:
    height, level = 0, [node]
    while level:
        height, level = height + 1, [child for parent in level for child in children(parent)]
    return height


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def _is_whole(token: Token) -> bool:
    return token.kind == "number" and token.text.isdigit() and token.node is not None


class _Parser:
    __slots__ = ("at", "depth", "doubts", "in_bars", "tokens", "unusual", "variables")

    def __init__(self, tokens: Sequence[Token], variables: frozenset[str], unusual: Collection[Doubt]):
        end = Token("end", "", tokens[-1].position + len(tokens[-1].text) if tokens else 0, 0)
        self.tokens = [*tokens, *[end] * 8]  # so that looking ahead needs no bounds
        self.variables = variables
        self.unusual = unusual
        self.doubts: list[Doubt] = []
        self.at = self.depth = 0
        self.in_bars = False

    def sum(self) -> Node:
        tokens, terms = self.tokens, []
        while True:
            signs = 0
            while (kind := tokens[self.at].kind) == "-" or kind == "+":
                signs += kind == "-"
                self.at += 1
            term = self.product()
            if signs:
                term = Negative(term) if signs % 2 else Negative(Negative(term))
            terms.append(term)
            if (kind := tokens[self.at].kind) != "+" and kind != "-":
                return term if len(terms) == 1 else Sum(tuple(terms))

    def product(self) -> Node:
        tokens, factors = self.tokens, [self.power()]
        while True:
            token = tokens[self.at]
            kind = token.kind
            if kind == "*" or (kind == "." and tokens[self.at + 1].kind in ("name", "function", "(")):
                self.at += 1
                factors.append(self.power())
            elif kind == "/":
                self.at += 1
                divisors = [self.power()]
                if self.at_operand() and self.reads_unusually("division", token):
                    while self.at_operand():
                        divisors.append(self.power())
                factors = [Quotient(_product(factors), _product(divisors))]
            elif kind in OPERAND_STARTS or (kind == "|" and not self.in_bars):
                if kind == "number" == tokens[self.at - 1].kind and not (token.gap and self.peek(1) == "^"):
                    raise Unreadable("two-numbers", token.position, {"text": token.text})
                factors.append(self.power())
            else:
                return factors[0] if len(factors) == 1 else Product(tuple(factors))

    def power(self) -> Node:
        """An operand with its sign, exponent and other suffixes."""
        tokens = self.tokens
        token = tokens[self.at]
        kind = token.kind
        self.at += 1
        node = token.node
        if kind == "name" and node is not None:
            if token.is_stranger:
                node = self.stranger(token, node)
        elif kind == "number":
            following = tokens[self.at].kind
            if following == "*":
                is_plain = tokens[self.at + 1].text not in _TENS
            else:
                is_plain = following in _AFTER_PLAIN_NUMBER
            if node is None or not is_plain or "e" in token.text:
                node = self.number(token)
        else:
            self.descend(token)
            if kind in CLOSERS:
                node = self.bracketed(token)
            elif kind == "-" or kind == "+":
                node = Negative(self.power()) if kind == "-" else self.power()
            else:
                node = self.call(token) if kind == "function" else self.other_operand(token)
            self.depth -= 1
        assert node is not None
        while tokens[self.at].kind in _SUFFIXES:
            node = self.suffixed(node)
        return node

    def suffixed(self, node: Node) -> Node:
        token = self.tokens[self.at]
        self.at += 1
        if token.kind == "^":
            exponent = self.exponent(token)
            is_loose = node is E and self.peek() == "*" and self.tokens[self.at - 1].kind == "number"
            if is_loose and self.reads_unusually("exponent", token):
                self.at += 1
                exponent = Product((exponent, self.power()))
            return Power(node, exponent)
        if token.kind == "*^":
            return Product((node, Power(TEN, self.exponent(token))))
        if token.kind == "!":
            if self.peek() == "!":
                raise self.unexpected()
            return Call("factorial", node)
        if self.reads_unusually("unit", token):
            return node
        return functions.radians(node) if token.kind == "°" else Quotient(node, Numeral(Fraction(100)))

    def exponent(self, caret: Token) -> Node:
        self.descend(caret)
        if self.peek() == "-":
            self.at += 1
            node: Node = Negative(self.exponent(caret))
        elif self.peek() in CLOSERS:
            node = self.power()
        else:
            factors = [self.power()]
            if self.at_glued_operand() and self.reads_unusually("exponent", caret):
                factors.append(self.power())
                while self.at_glued_operand() and self.peek() == "name":
                    factors.append(self.power())
            node = _product(factors)
            if self.at_divisor_of(node) and self.reads_unusually("exponent", self.tokens[self.at]):
                self.at += 1
                node = Quotient(node, self.power())
        self.depth -= 1
        return node

    def at_divisor_of(self, exponent: Node) -> bool:
        """Whether `/n` follows and could belong to the exponent: nobody writes x^2/2 for x to the first."""
        slash, divisor = self.tokens[self.at : self.at + 2]
        if slash.kind != "/" or slash.gap:
            return False
        if isinstance(exponent, Numeral):
            return _is_whole(divisor) and len(divisor.text) == 1 and _is_lowest(exponent, int(divisor.text))
        return divisor.kind in ("number", "name")

    def bracketed(self, opener: Token) -> Node:
        was_in_bars, self.in_bars = self.in_bars, opener.kind == "|"
        node = self.sum()
        self.in_bars = was_in_bars
        self.close(opener)
        return node

    def close(self, opener: Token) -> None:
        closer = CLOSERS.get(opener.kind, "|")
        if self.peek() in ("end", ")", "]", "}") and self.peek() != closer:
            raise Unreadable("unclosed", opener.position, {"text": opener.text, "closer": closer})
        if self.peek() != closer:
            raise self.unexpected()
        self.at += 1

    def other_operand(self, token: Token) -> Node:
        if token.kind == "|":
            return Call("abs", self.bracketed(token))
        if token.kind in _ROOTS:
            return functions.root(self.radicand(token), Numeral(Fraction(_ROOTS[token.kind])))
        self.at -= 1
        if token.kind in ("end", ")", "]", "}", "*", "/", "^") and self.at:
            before = self.tokens[self.at - 1]
            raise Unreadable("missing-operand", before.position, {"text": before.text})
        raise self.unexpected()

    def radicand(self, sign: Token) -> Node:
        if self.peek() in CLOSERS:
            self.at += 1
            return self.bracketed(self.tokens[self.at - 1])
        node = self.power()
        if self.at_glued_operand() and self.reads_unusually("argument", sign):
            node = Product((node, self.power()))
        if self.peek() == "/" and self.reads_unusually("argument", self.tokens[self.at]):
            self.at += 1
            node = Quotient(node, self.power())
        return node

    def stranger(self, token: Token, symbol: Node) -> Node:
        """A variable that the context does not know: perhaps a misspelt function or a lost superscript."""
        if len(token.value) > 2 and self.peek() == "(" and token.text not in "xyzt":
            start = token.position - token.value.rfind(token.text)
            raise Unreadable("unknown-function", max(start, 0), {"text": token.value})
        for name in self.variables:
            if name.lower() == joined(token.text).lower() and self.reads_unusually("case", token):
                return Symbol(name)
        stem = token.text.rstrip("0123456789")
        if stem in self.variables and (number := numeral(token.text[len(stem) :] or "0")):
            if stem + "10" == token.text and self.peek() == "^":
                self.at += 1
                return Product((Symbol(stem), Power(TEN, self.exponent(token))))
            if self.reads_unusually("index", token):
                return Power(Symbol(stem), number)
            if self.reads_unusually("index-factor", token):
                return Product((Symbol(stem), number))
        return symbol

    # Numbers

    def number(self, token: Token) -> Node:
        """A number, with what follows it where that belongs to it."""
        node, following = token.node, self.tokens[self.at]
        if node is None:
            raise Unreadable("too-many-digits", token.position, {"limit": MAX_DIGITS})
        if (parts := _SCIENTIFIC.fullmatch(token.text)) and self.reads_unusually("e", token):
            self.splice(f"*e{parts[2]}", token)
            return numeral(parts[1]) or node
        if following.kind == "number" and following.gap == 1 and (joined := self.spaced_digits(token)):
            return joined
        if _is_whole(token) and (fraction := self.fraction_of_mixed_number(token)):
            return Sum((node, fraction))
        if following.kind in ("(", "‾", "...") and _PLAIN_DECIMAL.fullmatch(token.text):
            return self.repeating(token) or node
        if (following.kind == "*" or following.text[:1] in "xXeE") and (exponent := self.power_of_ten(token)):
            return Product((node, Power(TEN, exponent)))
        return node

    def spaced_digits(self, first: Token) -> Node | None:
        """16 777 217 and 0.000 000 5."""
        end = self.at
        while self.tokens[end].kind == "number" and self.tokens[end].gap == 1:
            end += 1
        text = " ".join(token.text for token in self.tokens[self.at - 1 : end]).replace(",", ".")
        grouped = r"(?:[1-9]\d{0,2}(?: \d{3})+|\d+(?=\.))(?:\.(?:\d{3} )*\d+)?(?:[eE][+-]?\d+)?"
        if self.tokens[end].kind == "^" or not re.fullmatch(grouped, text):
            return None
        self.at = end
        return numeral(text.replace(" ", "")) or self.number(Token("number", "", first.position, 0))

    def fraction_of_mixed_number(self, whole: Token) -> Node | None:
        ahead = self.tokens[self.at : self.at + 8]
        kinds = [token.kind for token in ahead]
        if kinds[:3] == ["number", "/", "number"]:
            top, bottom, length = ahead[0], ahead[2], 3
        elif ahead[0].value == "frac" and kinds[1:7] == ["{", "number", "}", "{", "number", "}"]:
            top, bottom, length = ahead[2], ahead[5], 7
        else:
            return None
        if not (_is_whole(top) and _is_whole(bottom) and int(top.text) < int(bottom.text)):
            return None
        if kinds[length] == "^" or self.tokens[self.at - 2].kind in ("^", "/", "function"):
            return None
        if self.reads_unusually("mixed-number", whole):
            self.splice("*", whole)
            return None
        self.at += length
        return Quotient(Numeral(Fraction(top.text)), Numeral(Fraction(bottom.text)))

    def repeating(self, token: Token) -> Node | None:
        """0.(3), 0.1(6), an overline, or 0.333... with the block shown often enough."""
        if self.peek() == "...":
            self.at += 1
            if (end := _REPEATING_END.search(token.text)) and not self.reads_unusually("repeating", token):
                return repeating_decimal(token.text, end[1] or end[2])
            return None
        is_overlined = self.peek() == "‾"
        opener, block, closer = self.tokens[self.at + is_overlined : self.at + is_overlined + 3]
        if opener.gap or not _is_whole(block) or closer.kind != ")" or len(block.text) > 100:
            return None
        if is_overlined or not token.text[-1].isdigit() or self.reads_unusually("repeating", token):
            self.at += 3 + is_overlined
            return repeating_decimal(token.text, block.text)
        return None

    def power_of_ten(self, mantissa: Token) -> Node | None:
        """The exponent of `1.2x10^3`, and in the unusual reading that of `1.2e^-3` or a pasted `1.2*10-3`."""
        ahead = self.tokens[self.at : self.at + 6]
        for length in (1, 2):
            sign = "".join(token.text for token in ahead[:length]).lower()
            is_cross = sign == "x10" and ahead[0].text[0] not in self.variables
            if is_cross or sign in ("e", "*e", "*10"):
                break
        else:
            return None
        has_caret = ahead[length].kind == "^"
        if has_caret and sign == "*10":
            return None
        if not (has_caret and is_cross):
            exponent = "".join(token.text for token in ahead[length:])
            if not _WHOLE_EXPONENT.match(exponent) or not self.reads_unusually("e", mantissa):
                return None
        self.at += length + has_caret
        return self.exponent(ahead[0])

    # Functions

    def call(self, token: Token) -> Node:
        name = token.value
        if name == "frac":
            return Quotient(self.braced(token), self.braced(token))
        may_be_product = "a" in self.variables and token.text[0] == "a" and token.text[1:] in TRIGONOMETRIC
        if may_be_product and self.reads_unusually("a-times", token):
            self.splice(token.text[1:], token)
            return Symbol("a")
        if name == "sqrt" and self.peek() == "[" and self.peek(2) == "]" and self.peek(3) in OPERAND_STARTS:
            degree = self.braced(token)
            return functions.root(self.radicand(token), degree)
        exponent = self.exponent_of_function()
        if name == "exp" and exponent and self.peek() not in CLOSERS:
            return Call(name, exponent)
        if exponent == _MINUS_ONE and name in TRIGONOMETRIC and not self.reads_unusually("inverse", token):
            name, exponent = "arc" + name, None
        if self.peek() in CLOSERS:
            arguments = self.arguments()
        elif self.peek() in OPERAND_STARTS or self.peek() in ("|", "-"):
            arguments = [self.radicand(token) if name in ("sqrt", "cbrt") else self.bare_argument()]
        else:
            raise Unreadable("missing-argument", token.position, {"text": token.text})
        node = functions.apply(name, [*arguments, token.node] if token.node else arguments)
        if node is None:
            raise Unreadable("argument-count", token.position, {"text": token.text})
        return node if exponent is None else Power(node, exponent)

    def braced(self, command: Token) -> Node:
        if self.peek() not in CLOSERS:
            raise Unreadable("missing-argument", command.position, {"text": command.text})
        self.at += 1
        return self.bracketed(self.tokens[self.at - 1])

    def exponent_of_function(self) -> Node | None:
        if self.peek() != "^":
            digit = self.tokens[self.at]
            is_lost = digit.text in ("2", "3") and self.peek(1) == "(" and not digit.gap
            if not (is_lost and self.reads_unusually("index", digit)):
                return None
            self.at += 1
            return digit.node
        is_negative = self.peek(1) == "-"
        self.at += 1 + is_negative
        token = self.tokens[self.at]
        if token.kind in ("number", "name") and token.node:
            self.at += 1
            node = token.node
        else:
            node = self.braced(self.tokens[self.at - 1])
        return Negative(node) if is_negative else node

    def arguments(self) -> list[Node]:
        opener, was_in_bars, self.in_bars = self.tokens[self.at], self.in_bars, False
        arguments: list[Node] = []
        while not arguments or self.peek() == ",":
            self.at += 1
            arguments.append(self.sum())
        self.in_bars = was_in_bars
        self.close(opener)
        return arguments

    def bare_argument(self) -> Node:
        """As in `sin 2x cos x` and `cos x e^x`, it ends once it has a variable and something else starts."""
        first = self.tokens[self.at]
        if first.kind == "|":
            self.at += 1
            return self.other_operand(first)
        name = first.node if first.kind == "name" and self.peek(1) == "^" else None
        if name and self.reads_unusually("argument", self.tokens[self.at + 1]):
            self.at += 1
            return name
        factors = [self.power()]
        has_variable = bool(symbols(factors[0]))
        while (token := self.tokens[self.at]).kind in ("name", "(") or token.value == "frac":
            is_letter = token.kind == "name" and token.node is not E
            belongs = (is_letter and not token.gap) or (not has_variable and (is_letter or not token.gap))
            if belongs == self.reads_unusually("argument", token):
                break
            factors.append(self.power())
            has_variable = has_variable or token.node is not PI
        if token.kind in ("/", "*") and self.reads_unusually("argument", token):
            self.at += 1
            last = self.power()
            factors = [Quotient(_product(factors), last)] if token.kind == "/" else [*factors, last]
            while self.at_glued_operand() and self.peek() == "name":
                factors.append(self.power())
        return _product(factors)

    # Looking around

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].kind

    def at_operand(self) -> bool:
        kind = self.tokens[self.at].kind
        return (kind in OPERAND_STARTS and kind != "number") or (kind == "|" and not self.in_bars)

    def at_glued_operand(self) -> bool:
        token = self.tokens[self.at]
        return not token.gap and token.kind in ("name", "(")

    def reads_unusually(self, cause: str, token: Token) -> bool:
        doubt = Doubt(cause, token.position)
        self.doubts.append(doubt)
        return doubt in self.unusual

    def splice(self, text: str, origin: Token) -> None:
        self.tokens[self.at : self.at] = tokens_at(text, origin, self.variables)

    def descend(self, token: Token) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise too_deep(token)

    def unexpected(self) -> Unreadable:
        token = self.tokens[self.at]
        if token.kind == "end":
            return Unreadable("empty", token.position)
        if token.kind in (")", "]", "}"):
            cause = "unopened"
        elif token.kind in (",", ";", "\n", "&"):
            cause = "separator"
        else:
            cause = "unknown-word" if token.text[-1].isalnum() and len(token.text) > 1 else "unexpected"
        text = token.text[:40] if token.text.isprintable() else f"U+{ord(token.text[0]):04X}"
        return Unreadable(cause, token.position, {"text": text})


def _is_lowest(numerator: Numeral, denominator: int) -> bool:
    return denominator > 1 and (numerator.value / denominator).denominator == denominator
