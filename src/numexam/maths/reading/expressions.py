"""The grammar of one expression.

Where text has two readings the parser takes the usual one and notes a doubt. Parsing again with that doubt
among the `unusual` ones gives the other reading.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from numexam.maths.reading import functions
from numexam.maths.reading.calls import call
from numexam.maths.reading.names import E, joined
from numexam.maths.reading.numbers import number
from numexam.maths.reading.tokens import (
    CLOSERS,
    OPERAND_STARTS,
    TEN,
    Token,
    is_whole,
    numeral,
    tokens_at,
    too_deep,
)
from numexam.maths.reading.unreadable import MAX_DEPTH, Unreadable
from numexam.maths.tree import (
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
    product_of,
)

_ROOTS = {"√": 2, "∛": 3, "∜": 4}
_SUFFIXES = frozenset({"^", "!", "°", "%", "*^"})
_AFTER_PLAIN_NUMBER = frozenset({"+", "-", "/", "^", ")", "}", "end"})
_TENS = frozenset({"10", "e", "E"})
_TALLEST_TREE = 2 * MAX_DEPTH + 10  # what recursive code can walk: a sum and a product in each bracket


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
    parser = Parser(tokens, variables, unusual)
    node = parser.sum()
    if parser.tokens[parser.at].kind != "end":
        raise parser.unexpected()
    if len(tokens) > MAX_DEPTH and _height(node) > _TALLEST_TREE:
        raise too_deep(tokens[0])
    return node, parser.doubts


def _height(node: Node) -> int:
    height, level = 0, [node]
    while level:
        height, level = height + 1, [child for parent in level for child in children(parent)]
    return height


class Parser:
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
                factors = [Quotient(product_of(factors), product_of(divisors))]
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
                node = number(self, token)
        else:
            self.descend(token)
            if kind in CLOSERS:
                node = self.bracketed(token)
            elif kind == "-" or kind == "+":
                node = Negative(self.power()) if kind == "-" else self.power()
            else:
                node = call(self, token) if kind == "function" else self.other_operand(token)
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
            node = product_of(factors)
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
            return is_whole(divisor) and len(divisor.text) == 1 and _is_lowest(exponent, int(divisor.text))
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
        if stem in self.variables and (digits := numeral(token.text[len(stem) :] or "0")):
            if stem + "10" == token.text and self.peek() == "^":
                self.at += 1
                return Product((Symbol(stem), Power(TEN, self.exponent(token))))
            if self.reads_unusually("index", token):
                return Power(Symbol(stem), digits)
            if self.reads_unusually("index-factor", token):
                return Product((Symbol(stem), digits))
        return symbol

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
