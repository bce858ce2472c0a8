"""Initial-value problems and tableaux, as the kinds of this topic read and draw them."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, TypeAlias

from pydantic import PlainValidator

from numexam.errors import InputError, did_you_mean
from numexam.generator.fairness import is_tidy
from numexam.generator.givens import MOST_ROWS, list_of, vector
from numexam.generator.rng import Rng, require
from numexam.maths.formula import Formula
from numexam.maths.number import Num
from numexam.solvers.matrices import as_matrix, as_vector
from numexam.solvers.tableaux import Tableau, explicit_tableau, named_tableau

_TABLEAU_KEYS = ("A", "b", "c", "b_hat")


def tableau_fields(value: object) -> Mapping[str, object]:
    """A tableau written as a table or as JSON text, with its keys checked."""
    try:
        fields = json.loads(value) if isinstance(value, str) else value
    except (ValueError, RecursionError) as error:
        raise InputError(
            'write a tableau as JSON, such as {"A": [[0, 0], [1, 0]], "b": ["1/2", "1/2"]}'
        ) from error
    if not isinstance(fields, Mapping):
        raise InputError("it must be a name, or a table with A and b")
    if unknown := [key for key in fields if key not in _TABLEAU_KEYS]:
        raise InputError(f"a tableau has no '{unknown[0]}'.{did_you_mean(str(unknown[0]), _TABLEAU_KEYS)}")
    if missing := [key for key in ("A", "b") if fields.get(key) is None]:
        raise InputError(f"the tableau has no {missing[0]}")
    return {key: entry for key, entry in fields.items() if entry is not None}


def read_tableau(value: object) -> Tableau:
    if isinstance(value, str) and not value.lstrip().startswith("{"):
        return named_tableau(value.strip().lower())
    fields, vectors = tableau_fields(value), {}
    for key in fields:
        try:
            if key == "A":
                A = list_of(fields[key], lambda row: vector(row, 0, MOST_ROWS), most=MOST_ROWS, noun="row")
            else:
                vectors[key] = vector(fields[key], most=MOST_ROWS)
        except InputError as error:
            raise InputError(f"{key}: {error}") from error
    return explicit_tableau(A, vectors["b"], vectors.get("c"), vectors.get("b_hat"))


TableauGiven: TypeAlias = Annotated[Tableau, PlainValidator(read_tableau)]


def draw_tableau(rng: Rng, order: int) -> Tableau:
    """A method of order 2 or 3 with as many stages, from the family that the order conditions leave."""
    nodes = [Num(text) for text in ("1/4", "1/3", "2/5", "1/2", "2/3", "3/4", "4/5", "1")]
    if order == 2:
        u = rng.choice([node for node in nodes if node not in (Num("1/2"), Num("2/3"), 1)])
        return explicit_tableau(as_matrix([[], [u]]), as_vector([1 - 1 / (2 * u), 1 / (2 * u)]))
    for _ in range(50):
        u, v = rng.sample(nodes, 2)
        if u == Num("2/3"):
            continue
        b2, b3 = (3 * v - 2) / (6 * u * (v - u)), (2 - 3 * u) / (6 * v * (v - u))
        a32 = 1 / (6 * u * b3)
        A, b = as_matrix([[], [u], [v - a32, a32]]), (1 - b2 - b3, b2, b3)
        if is_tidy((A[2], b), 12, 3):
            break
    require(is_tidy((A[2], b), 12, 3))
    return explicit_tableau(A, b)


@dataclass(frozen=True)
class Problem:
    """y' = f(x, y) with y(x0) = y0, and its solution."""

    f: Formula
    x0: int
    y0: int
    exact: Formula


def _rate(rng: Rng) -> Num:
    return rng.sign() * Num(rng.choice(["1/2", "1", "1", "3/2", "2"]))


def _gaussian(rng: Rng) -> Problem:
    a, x0, y0 = _rate(rng), rng.integer(0, 1), rng.integer(1, 6)
    return Problem(Formula("a*x*y", a=a), x0, y0, Formula("y*exp(b*(x^2 - s))", y=y0, b=a / 2, s=x0**2))


def _reciprocal(rng: Rng) -> Problem:
    a, x0, y0 = abs(_rate(rng)), rng.integer(0, 1), rng.integer(1, 3)
    scale = Num(4 if (a * y0).fraction.denominator > 1 else 2 if int(a * y0) % 2 else 1)
    exact = Formula("n/(p*x^2 + q)", n=scale * y0, p=scale * a * y0 / 2, q=scale * (1 - a * y0 * x0**2 / 2))
    return Problem(Formula("a*x*y^2", a=-a), x0, y0, exact)


def _hyperbola(rng: Rng) -> Problem:
    a, x0, y0 = rng.integer(1, 6), rng.integer(0, 2), rng.integer(1, 4)
    return Problem(Formula("a*x/y", a=a), x0, y0, Formula("sqrt(a*x^2 + c)", a=a, c=y0**2 - a * x0**2))


def _forced(rng: Rng) -> Problem:
    a, b, y0 = Num(rng.nonzero(2)), rng.nonzero(4), rng.integer(1, 5)
    exact = Formula(
        "c*exp(a*x) + p*x^2 + q*x + r", c=y0 + 2 * b / a**3, a=a, p=-b / a, q=-2 * b / a**2, r=-2 * b / a**3
    )
    return Problem(Formula("a*y + b*x^2", a=a, b=b), 0, y0, exact)


def _euler_cauchy(rng: Rng) -> Problem:
    a, b, y0 = rng.choice([-2, -1, 3]), rng.nonzero(4), rng.integer(1, 5)
    p = Num(b) / (2 - a)
    exact = Formula("c*x^n + p*x^2" if a > 0 else "c/x^n + p*x^2", c=y0 - p, n=abs(a), p=p)
    return Problem(Formula("a*y/x + b*x", a=a, b=b), 1, y0, exact)


def _periodic_rate(rng: Rng) -> Problem:
    a, b, y0 = _rate(rng), rng.integer(1, 2), rng.integer(1, 6)
    return Problem(Formula("a*y*cos(b*x)", a=a, b=b), 0, y0, Formula("y*exp(c*sin(b*x))", y=y0, c=a / b, b=b))


def _root_growth(rng: Rng) -> Problem:
    a, x0, root = rng.integer(1, 6), rng.integer(0, 2), rng.integer(1, 3)
    exact = Formula("(p*x^2 + q)^2", p=Num(a) / 4, q=root - Num(a) * x0**2 / 4)
    return Problem(Formula("a*x*sqrt(y)", a=a), x0, root**2, exact)


# Each depends on x and is not linear in (x, y), since methods of one order coincide on linear problems.
SOLVABLE: tuple[Callable[[Rng], Problem], ...] = (
    _gaussian,
    _reciprocal,
    _hyperbola,
    _forced,
    _euler_cauchy,
    _periodic_rate,
    _root_growth,
)
