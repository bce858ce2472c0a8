r"""Evaluates the formula sheet as it is printed, so that a misprint fails a test.

Unlike the product's reader, this one knows sums, products, integrals, indices and unknown functions. A name
takes its meaning from `names`: `x_{i+1}` is `names["x"][i + 1]`, `B_{i,n}(t)` is `names["B"](i, n, t)`, and a
name such as `M_4` may also be given whole. `\sum_i` runs over `names["indices"]`.
"""

import re
from functools import cache, partial
from importlib.resources import files
from itertools import pairwise, product

import mpmath as mp

FOLDER = files("numexam.templates") / "en" / "formulas"
FUNCTIONS = {
    **{
        name: getattr(mp, name) for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh")
    },
    "arcsin": mp.asin,
    "arccos": mp.acos,
    "arctan": mp.atan,
    "ln": mp.log,
}
CONSTANTS = {"pi": mp.pi, "e": mp.e, "i": mp.j, "infty": mp.inf, "sign": 1}
ENDS = {"", "+", "-", "pm", "mp", ")", "]", "}", ",", "rvert", "differential"}


@cache
def text(topic):
    return (FOLDER / f"{topic}.md").read_text(encoding="utf-8")


def formulas(source):
    """Each formula on its own, with displays split at their rows, gaps and columns."""
    found = []
    for display, inline in re.findall(r"\$\$(.+?)\$\$|\$(.+?)\$", source, re.DOTALL):
        pieces = re.split(r"\\\\|\\qquad|\\quad|& ", display or inline)
        found += [" ".join(piece.replace("&", "").split()).rstrip(",") for piece in pieces]
    return found


def printed(topic, start):
    """The one formula that begins so."""
    (match,) = {formula for formula in formulas(text(topic)) if formula.startswith(start)}
    return match


def table(topic, header, number=0):
    """The rows of cells, without dollars, of a table whose first row begins so."""
    block = [block for block in text(topic).split("\n\n") if block.startswith(f"| {header}")][number]
    return [[cell.strip().strip("$") for cell in line.split("|")[1:-1]] for line in block.splitlines()[1:]]


def value(latex, names):
    return _compiled(latex)(CONSTANTS | names)


def right(topic, start, names):
    return value(sides(printed(topic, start))[-1], names)


def sides(relation):
    return re.split(r" (?:=|\\le|\\approx) ", relation)


def close(a, b, tolerance=1e-8):
    return abs(a - b) <= tolerance * max(1, abs(b))


def holds(equation, names):
    values = [value(side, names) for side in sides(equation)]
    assert len(values) > 1
    return all(close(a, b) for a, b in pairwise(values))


@cache
def _compiled(latex):
    reader = _Reader(latex)
    result = reader.sum()
    reader.expect("")
    return result


class _Reader:
    """Recursive descent. Each rule returns a function of the names."""

    def __init__(self, latex):
        latex = re.sub(r"\\, d(?=[a-z\\])", r"\\differential ", latex)
        latex = re.sub(r"\\(bar|hat|tilde)\{(\w)\}", r"\\\2\1 ", latex)
        latex = re.sub(r"\\(?:mathrm|operatorname)\{(\w+)\}", r"\\\1", latex)
        latex = re.sub(r" \\left\(", "(", latex) if latex.startswith("f ") else latex
        latex = re.sub(r"\\left|\\right|\\,|[+-] \\dots$", " ", latex)
        latex = re.sub(r"\[(\w_\w|\w_\{[^}]*\}), \\dots, (\w_\w|\w_\{[^}]*\})\]", r"(\1, \2)", latex)
        # A call has no space before its bracket, and a product has one.
        latex = re.sub(r"(?<=[\w}'])\(", r"\\call(", latex)
        self.tokens = [token.lstrip("\\") for token in re.findall(r"\\[a-zA-Z]+|\d+|\S", latex)] + [""]

    def accept(self, *wanted):
        found = tuple(self.tokens[: len(wanted)]) == wanted
        del self.tokens[: len(wanted) * found]
        return found

    def expect(self, *wanted):
        assert self.accept(*wanted), f"expected {wanted} before {self.tokens}"

    def closed(self, end):
        inner = self.sum()
        self.expect(end)
        return inner

    def listed(self, end):
        items = [self.sum()]
        while self.accept(","):
            items.append(self.sum())
        self.expect(end)
        return items

    def sum(self):
        terms = [] if self.tokens[0] == "-" else [("+", self.term())]
        while self.tokens[0] in ("+", "-", "pm", "mp"):
            terms.append((self.tokens.pop(0), self.term()))
        return lambda n: sum({"+": 1, "-": -1, "pm": n["sign"], "mp": -n["sign"]}[s] * t(n) for s, t in terms)

    def term(self):
        factors = []
        while self.tokens[0] not in ENDS:
            self.accept("cdot")
            factors.append((self.accept("/"), self.factor()))
        assert factors, self.tokens
        return lambda n: mp.fprod(1 / mp.mpmathify(f(n)) if divides else f(n) for divides, f in factors)

    def factor(self):
        base = self.atom()
        if self.accept("!"):
            return lambda n: mp.factorial(base(n))
        if self.accept("^"):
            exponent = self.group()
            return lambda n: mp.power(base(n), exponent(n))
        return base

    def group(self):
        if self.accept("{"):
            return self.closed("}")
        token = self.tokens.pop(0)
        return lambda n: int(token) if token.isdigit() else n[token]

    def atom(self):
        token = self.tokens.pop(0)
        if token.isdigit():
            return lambda n: int(token)
        if token in ("(", "lvert", "sqrt", "overline"):
            inner = (
                self.group()
                if token in ("sqrt", "overline")
                else self.closed("rvert" if token != "(" else ")")
            )
            outer = {"(": mp.mpmathify, "lvert": abs, "sqrt": mp.sqrt, "overline": mp.conj}[token]
            return lambda n: outer(inner(n))
        if token in ("frac", "binom"):
            top, bottom = self.group(), self.group()
            return lambda n: (mp.fdiv if token == "frac" else mp.binomial)(top(n), bottom(n))
        if token in ("sum", "prod"):
            steps, body = self.steps(), self.term()
            return lambda n: (mp.fsum if token == "sum" else mp.fprod)(body(n | step) for step in steps(n))
        if token == "int":
            return self.integral()
        if token in FUNCTIONS or token == "si":
            power = self.group() if self.accept("^") else lambda n: 1
            self.accept("call")
            argument = self.atom()
            return lambda n: FUNCTIONS.get(token, mp.sinc)(argument(n)) ** power(n)
        return self.name(token)

    def steps(self):
        self.expect("_")
        braced = self.accept("{")
        counters = [self.tokens.pop(0)]
        if self.accept("="):
            first = self.closed("}")
            self.expect("^")
            last = self.group()
            return lambda n: [{counters[0]: k} for k in range(int(first(n)), int(last(n)) + 1)]
        if self.accept("ne"):
            skipped = self.closed("}")
            return lambda n: [{counters[0]: k} for k in n["indices"] if k != skipped(n)]
        while braced and not self.accept("}"):
            self.expect(",")
            counters.append(self.tokens.pop(0))
        return lambda n: [
            dict(zip(counters, ks, strict=True)) for ks in product(n["indices"], repeat=len(counters))
        ]

    def integral(self):
        """`names["far"]` stands for infinity, where the integrand has died away."""
        self.expect("_")
        low = self.group()
        self.expect("^")
        high, body = self.group(), self.closed("differential")
        variable = self.tokens.pop(0)

        def integrate(n):
            ends = [mp.sign(end) * n["far"] if mp.isinf(end) else end for end in (low(n), high(n))]
            return mp.quad(lambda t: body(n | {variable: t}), ends, method=n.get("method", "gauss-legendre"))

        return integrate

    def name(self, letter):
        whole, indices = letter, []
        if self.accept("_"):
            whole += "_" + self.tokens[0]
            if self.tokens[0] == "{" and re.fullmatch(r"[a-z]{2}\}|\d\d\}.?", "".join(self.tokens[1:4])):
                pair = "".join(self.tokens[1 : self.tokens.index("}")])
                self.tokens[1 : self.tokens.index("}")] = [pair[0], ",", pair[1]]
            indices = self.listed("}") if self.accept("{") else [self.group()]
        primes = 0
        while self.accept("'"):
            primes += 1
        order = partial(lambda count, n: count, primes)
        if self.accept("^", "{", "("):
            order = self.closed(")")
            self.expect("}")
        arguments = self.listed(")") if self.accept("call", "(") else None

        def look_up(n):
            at = [] if whole in n else [int(index(n)) for index in indices]
            thing = n[whole if whole in n else letter]
            if not callable(thing):
                return thing[at[0] if len(at) == 1 else tuple(at)] if at else thing
            function, points = partial(thing, *at), [argument(n) for argument in arguments or ()]
            return mp.diff(function, *points, int(order(n))) if order(n) else function(*points)

        return look_up
