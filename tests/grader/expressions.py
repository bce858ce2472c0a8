"""Random expression trees, and the syntaxes in which students write them."""

import re
from fractions import Fraction

from hypothesis import strategies as st

from numexam.maths.printing import latex, plain
from numexam.maths.tree import Call, Constant, Negative, Numeral, Power, Product, Quotient, Sum, Symbol

WHOLE = st.integers(1, 12).map(lambda value: Numeral(Fraction(value)))
DECIMAL = st.integers(1, 999).filter(lambda n: n % 10).map(lambda n: Numeral(Fraction(n, 100), True))
VARIABLE = st.sampled_from("xxy").map(Symbol)


def _grown(inner):
    few = st.lists(inner, min_size=2, max_size=3).map(tuple)
    positive = inner.map(lambda node: Sum((Power(node, Numeral(Fraction(2))), Numeral(Fraction(1)))))
    return st.one_of(
        few.map(Sum),
        few.map(Product),
        inner.map(Negative),
        st.builds(Quotient, inner, WHOLE | VARIABLE | positive),
        st.builds(Power, inner, st.integers(2, 3).map(lambda value: Numeral(Fraction(value)))),
        st.builds(Call, st.sampled_from(["sin", "cos", "arctan", "abs"]), inner),
        st.builds(Call, st.sampled_from(["exp", "sinh", "tanh"]), VARIABLE | DECIMAL),
        st.builds(Call, st.sampled_from(["ln", "sqrt"]), positive),
    )


# Real, and defined wherever no variable is zero.
EXPRESSIONS = st.recursive(VARIABLE | WHOLE | DECIMAL | st.just(Constant("pi")), _grown, max_leaves=7)


def python(node):
    text = plain(node).replace("^", "**").replace("ln(", "log(")
    return re.sub(r"\b(sinh?|cos|tanh|arctan|abs|exp|log|sqrt|pi)\b", r"np.\1", text)


def matlab(node):
    return re.sub(r"([*/^])", r" .\1 ", plain(node)).replace("arctan", "atan").replace("ln(", "log(")


def pasted(node):
    text = plain(node).replace("^2", "²").replace("^3", "³").replace("sqrt", "√").replace("pi", "π")
    return text.replace("*", "·").replace("-", "−").replace(" ", "\N{NO-BREAK SPACE}")


def decimal_commas(node):
    return plain(node).replace(".", ",")


SYNTAXES = [plain, latex, python, matlab, pasted, decimal_commas]
