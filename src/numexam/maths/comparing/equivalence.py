"""Whether two expressions are exactly equal.

Variables are real, and the sides are compared wherever both are. Constants, and expressions with i, take
principal values. Each stage is slower than the one before and settles what that left open: a signature in a
finite field, floating point with error bounds, then as much precision as it takes.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from numexam.maths.comparing.floating import Unsure, estimate
from numexam.maths.comparing.points import Domain, Point, first_point, points, whole_points
from numexam.maths.comparing.signature import Signer
from numexam.maths.comparing.work import NoValue, TooHard, Work
from numexam.maths.tree import Constant, Negative, Node, Numeral, Sum, Symbol, rebuilt, symbols, walk

CONSTANTS_OF_INTEGRATION = frozenset({"C", "c", "K", "k", "C0", "C1", "c0", "c1"})

_CONFIRMATIONS = 2  # precise agreements at points that floating point found equal
_MOST_DOUBTFUL = 10  # points that floating point could not judge
_STEP = Numeral(Fraction(1, 8191))
_IMAGINARY_UNIT = Constant("i")


def equivalent(answer: Node, key: Node, domain: Domain, work: Work, landmarks: Node | None = None) -> bool:
    """Raises NoValue if the sides have a value at no common point, and TooHard.

    Points are placed around the edges of `landmarks`, by default those of the sides themselves.
    """
    signer = Signer()
    looks_equal = signer.sign(answer) == signer.sign(key)
    if signer.is_faithful:
        return looks_equal
    difference = Sum((answer, Negative(key)))
    nodes = list(walk(difference))
    names = sorted({node.name for node in nodes if type(node) is Symbol})
    work.spend(3 * len(nodes))
    try:
        value, error = estimate(difference, first_point(names, domain))
        if looks_equal or abs(value) > 4 * error:
            return looks_equal
    except (NoValue, Unsure):
        pass
    is_real = bool(names) and _IMAGINARY_UNIT not in nodes
    search = _Search(difference, len(nodes), is_real, looks_equal, work)
    if not names:
        return search.verdict([{}])
    try:
        return search.verdict(points(names, domain, landmarks or difference, work))
    except NoValue:
        return search.verdict(whole_points(names, domain), least=3)


def equivalent_up_to_constant(answer: Node, key: Node, domain: Domain, work: Work) -> bool:
    """Compares the rise over a short step, as the constant may differ on either side of a pole."""
    constants = CONSTANTS_OF_INTEGRATION - symbols(key)

    def stepped(node: Node) -> Node:
        return Sum((node, _STEP)) if type(node) is Symbol and node.name not in constants else node

    left, right = Sum((rebuilt(answer, stepped), key)), Sum((rebuilt(key, stepped), answer))
    return equivalent(left, right, domain, work, landmarks=Sum((answer, key)))


class _Search:
    """Looks for a point where the difference is not zero."""

    def __init__(self, difference: Node, size: int, is_real: bool, looks_equal: bool, work: Work) -> None:
        self.difference, self.size, self.is_real, self.work = difference, size, is_real, work
        self.looks_equal = looks_equal  # then one common point is all that is missing

    def verdict(self, candidates: Iterable[Point], least: int = 1) -> bool:
        agreeing: list[Point] = []
        doubtful: list[Point] = []
        for point in candidates:
            self.work.spend(self.size + len(point))
            try:
                value, error = estimate(self.difference, point)
            except (NoValue, Unsure) as failure:
                if isinstance(failure, Unsure) or not self.is_real:
                    doubtful.append(point)
                continue
            if self.looks_equal or abs(value) > 4 * error:
                return self.looks_equal
            (agreeing if error < 1e-6 else doubtful).append(point)
        return self._precise_verdict(agreeing, doubtful, least)

    def _precise_verdict(self, agreeing: Sequence[Point], doubtful: Sequence[Point], least: int) -> bool:
        from numexam.maths.comparing.precise import is_zero

        chosen = [*agreeing[: max(least, _CONFIRMATIONS)], *agreeing[_CONFIRMATIONS:][-1:]]
        # The far points of a piecewise expression come last, and matter as much as the first.
        chosen += (
            doubtful if len(doubtful) <= _MOST_DOUBTFUL else [*doubtful[:4], *doubtful[4 - _MOST_DOUBTFUL :]]
        )
        agreements, was_hard = 0, False
        for point in chosen:
            exact = {name: Fraction(value) for name, (value, _) in point.items()}
            # Once there is a verdict, a far point may not use up the work that other entries need.
            share = Work(int(self.work.left / (12 if agreements >= least else 2)))
            allowed = share.left
            try:
                if not is_zero(self.difference, exact, self.is_real, share):
                    return False
                agreements += 1
            except NoValue:
                pass
            except TooHard:
                was_hard = True
            finally:
                self.work.left -= allowed - max(share.left, 0)
            if agreements and self.looks_equal:
                break
        if agreements >= least or (was_hard and self.looks_equal):
            return True
        raise TooHard if was_hard else NoValue
