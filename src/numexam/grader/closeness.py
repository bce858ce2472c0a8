"""Whether one expression is the key, exactly or to within a tolerance."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from fractions import Fraction

from numexam.grader.forms import is_expanded
from numexam.grader.tolerance import Tolerance, neighbour_scale
from numexam.maths.comparing.equivalence import (
    CONSTANTS_OF_INTEGRATION,
    equivalent,
    equivalent_up_to_constant,
)
from numexam.maths.comparing.expansion import IMAGINARY, Coefficients, coefficients
from numexam.maths.comparing.fitting import Fit, Slack, fit
from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.points import Domain
from numexam.maths.comparing.rational import rational
from numexam.maths.comparing.work import NoValue, Work
from numexam.maths.tree import (
    Call,
    Constant,
    Negative,
    Node,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    children,
    symbols,
    walk,
)

_ZERO = Fraction(0)
_I = Constant("i")
_CLEAR_MARGIN = 1e-9  # floating point decides only what is this far from a bound
_HONEST_DRIFT = 50  # tolerances; rounded terms that cancel move the values by more than one


class Cancelling(ArithmeticError):
    """The answer meets the tolerance only because large rounded terms cancel. A person has to look."""


@dataclass(slots=True)
class Context:
    """What the entries of one answer share."""

    domain: Domain
    up_to_constant: bool
    work: Work
    scale: Callable[[], Fraction]  # of the key's entries, for one that is zero
    polynomial_in: frozenset[str] = frozenset()


def matches(
    answer: Node, key: Node, tolerance: Tolerance, context: Context, rounded: Container[Fraction] = ()
) -> bool:
    """`rounded` holds the decimals written with enough digits. Raises NoValue, TooHard and Cancelling."""
    equal = equivalent_up_to_constant if context.up_to_constant else equivalent
    if tolerance.is_exact:
        return equal(answer, key, context.domain, context.work)
    if not context.up_to_constant:
        if (wanted := rational(key)) is not None and (given := rational(answer)) is not None:
            return tolerance.accepts(given, wanted, _ZERO if wanted else context.scale())
        if not symbols(key) and not symbols(answer):
            return _constants_match(answer, key, tolerance, context)
    # Against a key that is cut off, the exact test would spend the work on finding the digit where it ends.
    if is_cut_off(key):
        return _rounding_matches(answer, key, tolerance, context, rounded) or equal(
            answer, key, context.domain, context.work
        )
    return equal(answer, key, context.domain, context.work) or _rounding_matches(
        answer, key, tolerance, context, rounded
    )


def is_cut_off(key: Node) -> bool:
    """Whether it holds an irrational or very long number as so many digits."""
    return any(isinstance(node, Numeral) and node.value.denominator > 10**17 for node in walk(key))


def size_of(node: Node, work: Work) -> Fraction:
    """The larger of a constant's real and imaginary part."""
    return max(map(abs, _parts(node, work)))


def _parts(constant: Node, work: Work) -> tuple[Fraction, Fraction]:
    is_plain = all(type(node) not in (Call, Power, Constant) or node == _I for node in walk(constant))
    if is_plain and (terms := coefficients(constant, work)) is not None:
        return terms.get((), _ZERO), terms.get((IMAGINARY,), _ZERO)
    from numexam.maths.comparing.precise import value_of

    return value_of(constant, work)


def _constants_match(answer: Node, key: Node, tolerance: Tolerance, context: Context) -> bool:
    if (verdict := _clear_verdict(answer, key, tolerance)) is not None:
        return verdict
    given, wanted = _parts(answer, context.work), _parts(key, context.work)
    size = max(map(abs, wanted))
    allowed = tolerance.allowance(size, _ZERO if size else context.scale())
    return all(abs(a - b) <= allowed or tolerance.accepts(a, b) for a, b in zip(given, wanted, strict=True))


def _clear_verdict(answer: Node, key: Node, tolerance: Tolerance) -> bool | None:
    try:
        (given, error), (wanted, spread) = estimate(answer, {}), estimate(key, {})
    except (NoValue, Unsure):
        return None
    margin, gap = _CLEAR_MARGIN * abs(wanted), abs(given - wanted)
    if error + spread >= margin / 4:
        return None
    if gap + margin < tolerance.allowance(Fraction(abs(wanted) - margin)):
        return True
    if tolerance.forgives_rounding:
        return tolerance.accepts(rational(answer) or Fraction(given), Fraction(wanted))
    return False if gap - margin > tolerance.allowance(Fraction(abs(wanted) + margin)) else None


def _rounding_matches(
    answer: Node, key: Node, tolerance: Tolerance, context: Context, rounded: Container[Fraction]
) -> bool:
    if _terms_match(answer, key, tolerance):
        return True
    wanted, is_close = coefficients(key, context.work), False
    given = None if wanted is None else coefficients(answer, context.work)
    if wanted is not None and given is not None:
        if context.up_to_constant:
            ignored = {(), *((name,) for name in CONSTANTS_OF_INTEGRATION - symbols(key))}
            given, wanted = ({term: side[term] for term in side.keys() - ignored} for side in (given, wanted))
        if _degree(given) > _degree(wanted) + 1:
            return False
        is_close = _coefficients_match(given, wanted, tolerance, context.polynomial_in)
        # A form about a node is judged by its own coefficients. Multiplied out, they can hide a gross error
        # behind a far node, or magnify an honest rounding.
        if is_expanded(answer) or (is_close and _is_factored(answer)):
            return is_close
    if not symbols(key) or not (is_close or _has_decimals(answer) or _has_decimals(key)):
        return False
    slack = _slack(tolerance, None if wanted is None else rounded)
    found = fit(answer, key, slack, context.domain, context.up_to_constant, context.work)
    if found is Fit.ONLY_BY_CANCELLING:
        raise Cancelling
    return found is Fit.YES


def _terms_match(answer: Node, key: Node, tolerance: Tolerance) -> bool:
    """Whether it has the key's own terms, with each coefficient in tolerance. That spares a fit."""
    given, wanted = _by_term(answer), _by_term(key)
    return given.keys() == wanted.keys() and all(
        tolerance.accepts(given[term], wanted[term]) for term in given
    )


def _by_term(node: Node) -> dict[tuple[Node, ...], Fraction]:
    terms: dict[tuple[Node, ...], Fraction] = {}
    for term in node.terms if type(node) is Sum else (node,):
        sign, term = (-1, term.operand) if type(term) is Negative else (1, term)
        factors = term.factors if type(term) is Product else (term,)
        coefficient = rational(factors[0])
        rest = factors if coefficient is None else factors[1:]
        terms[rest] = terms.get(rest, _ZERO) + sign * (1 if coefficient is None else coefficient)
    return terms


def _is_factored(node: Node) -> bool:
    if isinstance(node, Negative | Product | Quotient | Power):
        return all(map(_is_factored, children(node)))
    return is_expanded(node)


def _degree(polynomial: Coefficients) -> int:
    return max(map(len, polynomial), default=0)


def _has_decimals(node: Node) -> bool:
    return any(
        isinstance(inner, Numeral) and (inner.decimal or inner.value.denominator > 10**6)
        for inner in walk(node)
    )


def _coefficients_match(
    given: Coefficients, wanted: Coefficients, tolerance: Tolerance, variables: frozenset[str]
) -> bool:
    if not variables.union(*wanted).issuperset(name for monomial in given for name in monomial):
        return False
    scale = neighbour_scale(wanted.values())
    return all(
        tolerance.accepts(given.get(term, _ZERO), wanted.get(term, _ZERO), scale) for term in given | wanted
    )


def _slack(tolerance: Tolerance, nodes: Container[Fraction] | None) -> Slack:
    def negligible(values: Sequence[Fraction]) -> float:
        return float(tolerance.allowance(_ZERO, neighbour_scale(values)))

    drift = (
        float("inf")
        if tolerance.forgives_rounding
        else _HONEST_DRIFT * min(float(tolerance.allowance(Fraction(1))), 1)
    )
    return Slack(lambda value: float(tolerance.slack(value)), negligible, drift, nodes)
