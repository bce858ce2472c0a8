"""The types of givens. Each takes JSON values or calculator syntax, and refuses the rest with a reason."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import AfterValidator, PlainValidator, ValidationInfo

from numexam.errors import InputError
from numexam.maths.formula import Formula, value_of
from numexam.maths.number import Num
from numexam.maths.numerals import exact_tree, key_tree
from numexam.maths.polynomial import Polynomial
from numexam.maths.printing import plain
from numexam.maths.reading import Unreadable, read_expression, read_value
from numexam.maths.tree import Constant, Items, Node, Word, symbols, walk
from numexam.messages import word

MOST_POINTS = 50
MOST_ROWS = 20
MOST_STEPS = 1000
MOST_VARIABLES = 10
LONGEST_FORMULA = 300  # operations and operands

T = TypeVar("T")


def _shown(value: object) -> str:
    text = plain(value) if isinstance(value, Node) else str(value)
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def _tree(value: object, read: Callable[[str, Sequence[str]], Node], variables: Sequence[str] = ()) -> Node:
    if isinstance(value, Node):
        return value
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{_shown(value)} is neither a number nor a formula")
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{value} is not a finite number")
    try:
        return read(str(value), variables)
    except Unreadable as error:
        raise InputError(f"cannot read {_shown(value)}. {word(error.message)}") from error


def complex_number(value: object) -> Num:
    if isinstance(value, Integral | Fraction) and not isinstance(value, bool):
        return _in_range(Num(Fraction(value) if isinstance(value, Fraction) else int(value))).as_given()
    if isinstance(value, complex):
        value = f"{value.real}+({value.imag})*i"
    node = _tree(value, read_expression)
    if symbols(node) or isinstance(node, Word):
        raise InputError(f"{_shown(value)} is not a number")
    try:
        return _in_range(value_of(node, {})).as_given()
    except ArithmeticError as error:
        raise InputError(f"{_shown(value)} has no value: {error}") from error


def _in_range(value: Num) -> Num:
    if value and not Fraction(1, 10**400) < abs(value) < 10**400:
        raise InputError("a number must lie between 1e-400 and 1e400 in size, or be 0")
    return value


def number(value: object) -> Num:
    result = complex_number(value)
    if not result.is_real:
        raise InputError(f"{_shown(value)} is not a real number")
    return result


def positive(value: object) -> Num:
    if (result := number(value)) <= 0:
        raise InputError(f"it must be greater than 0, not {result}")
    return result


def whole_number(low: int, high: int) -> PlainValidator:
    """As in `degree: Annotated[int, whole_number(0, 20)]`."""

    def validate(value: object) -> int:
        result = number(value)
        if not (result.is_integer and low <= result <= high):
            raise InputError(f"it must be a whole number from {low} to {high}, not {result}")
        return int(result)

    return PlainValidator(validate)


def items(value: object, variables: Sequence[str] = ()) -> list[object] | None:
    """The items of a list that is given as one or as text, or None if it is no list."""
    if isinstance(value, str):
        value = _tree(value, read_value, variables)
    if isinstance(value, Items):
        return list(value.items)
    return list(value) if isinstance(value, Iterable) and not isinstance(value, Mapping | bytes) else None


def list_of(
    value: object, read: Callable[[object], T], least: int = 1, most: int = MOST_POINTS, noun: str = "entry"
) -> tuple[T, ...]:
    """Each item through `read`. An error names the item."""
    if (found := items(value)) is None:
        raise InputError(f"it must be a list in square brackets, not {_shown(value)}")
    if not least <= len(found) <= most:
        wanted = least if least == most else f"at least {least}" if len(found) < least else f"at most {most}"
        raise InputError(f"the length of the list must be {wanted}, not {len(found)}")
    result = []
    for position, item in enumerate(found, start=1):
        try:
            result.append(read(item))
        except InputError as error:
            raise InputError(f"{noun} {position}: {error}") from error
    return tuple(result)


def vector(value: object, least: int = 1, most: int = MOST_POINTS) -> tuple[Num, ...]:
    return list_of(value, number, least, most)


def pair(value: object) -> tuple[Num, Num]:
    first, second = vector(value, 2, 2)
    return first, second


def interval(value: object) -> tuple[Num, Num]:
    left, right = pair(value)
    if left >= right:
        raise InputError(f"the left end {left} must lie below the right end {right}")
    return left, right


def matrix(value: object) -> tuple[tuple[Num, ...], ...]:
    rows = list_of(value, lambda row: vector(row, most=MOST_ROWS), most=MOST_ROWS, noun="row")
    for position, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {position} has length {len(row)}, but row 1 has length {len(rows[0])}")
    return rows


def _square(rows: tuple[tuple[Num, ...], ...]) -> tuple[tuple[Num, ...], ...]:
    if len(rows) != len(rows[0]):
        raise InputError(f"the matrix must be square, not {len(rows)}×{len(rows[0])}")
    return rows


class PointList(tuple[tuple[Num, Num], ...]):
    @property
    def x(self) -> tuple[Num, ...]:
        return tuple(x for x, _ in self)

    @property
    def y(self) -> tuple[Num, ...]:
        return tuple(y for _, y in self)


def points(value: object) -> PointList:
    return PointList(list_of(value, pair, noun="point"))


def distinct(nodes: Sequence[Num]) -> None:
    for position, node in enumerate(nodes):
        if node in nodes[:position]:
            first = nodes.index(node) + 1
            raise InputError(
                f"the node {node} is repeated (numbers {first} and {position + 1}); nodes must be distinct"
            )


def distinct_points(value: object) -> PointList:
    result = points(value)
    distinct(result.x)
    return result


def sorted_points(value: object) -> PointList:
    return PointList(sorted(distinct_points(value)))


def names(value: object) -> tuple[str, ...]:
    """Variable names, as a list or as text such as `[u, v]`."""
    found = re.findall(r"[^\s,;\[\]()'\"]+", value) if isinstance(value, str) else items(value)
    if not found or len(found) > MOST_VARIABLES:
        raise InputError(f"it must be a list of 1 to {MOST_VARIABLES} names")
    result = []
    for name in found:
        if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_]\w{0,19}", name):
            raise InputError(f"{_shown(name)} is not the name of a variable")
        spelled = min(symbols(_tree(name, read_expression, [name] if name.isascii() else [])), default="")
        if not spelled or spelled in result or spelled == "pi":
            raise InputError(f"{_shown(name)} is taken already; give the variable another name")
        result.append(spelled)
    return tuple(result)


def formula(value: object, variables: Sequence[str]) -> Formula:
    node = _tree(value, read_expression, variables)
    if isinstance(node, Items | Word):
        raise InputError(f"{_shown(value)} is not a formula")
    if unknown := symbols(node) - set(variables):
        raise InputError(f"{_shown(value)} uses {min(unknown)}, but it may use only {', '.join(variables)}")
    if sum(1 for _ in walk(node)) > LONGEST_FORMULA:
        raise InputError(f"the formula is too long: at most {LONGEST_FORMULA} operations and operands")
    return Formula(node)


def _variables(info: ValidationInfo) -> Sequence[str]:
    return list((info.context or {}).get("variables", "x"))


def _complex_function(value: object, info: ValidationInfo) -> Formula:
    return formula(value, _variables(info))


def _function(value: object, info: ValidationInfo) -> Formula:
    f = _complex_function(value, info)
    if Constant("i") in walk(f.node):
        raise InputError(f"it must be a real function, but {f} holds the imaginary unit")
    return f


def _functions(value: object, info: ValidationInfo) -> tuple[Formula, ...]:
    listed = items(value, _variables(info))
    return list_of([value] if listed is None else listed, lambda item: _function(item, info), most=MOST_ROWS)


def _function_or_list(value: object, info: ValidationInfo) -> Formula | tuple[Formula, ...]:
    return _function(value, info) if items(value, _variables(info)) is None else _functions(value, info)


def _number_or_list(value: object) -> Num | tuple[Num, ...]:
    return number(value) if items(value) is None else vector(value)


Number: TypeAlias = Annotated[Num, PlainValidator(number)]
Positive: TypeAlias = Annotated[Num, PlainValidator(positive)]
ComplexNumber: TypeAlias = Annotated[Num, PlainValidator(complex_number)]
Steps: TypeAlias = Annotated[int, whole_number(1, MOST_STEPS)]
Pair: TypeAlias = Annotated[tuple[Num, Num], PlainValidator(pair)]
Interval: TypeAlias = Annotated[tuple[Num, Num], PlainValidator(interval)]
Vector: TypeAlias = Annotated[tuple[Num, ...], PlainValidator(lambda value: vector(value))]
Matrix: TypeAlias = Annotated[tuple[tuple[Num, ...], ...], PlainValidator(matrix)]
SquareMatrix: TypeAlias = Annotated[Matrix, AfterValidator(_square)]
Points: TypeAlias = Annotated[PointList, PlainValidator(points)]
DistinctPoints: TypeAlias = Annotated[PointList, PlainValidator(distinct_points)]  # no x twice
SortedPoints: TypeAlias = Annotated[PointList, PlainValidator(sorted_points)]  # and ascending
Names: TypeAlias = Annotated[tuple[str, ...], PlainValidator(names)]
Function: TypeAlias = Annotated[Formula, PlainValidator(_function)]  # in the kind's `variable_names`
ComplexFunction: TypeAlias = Annotated[Formula, PlainValidator(_complex_function)]
Functions: TypeAlias = Annotated[tuple[Formula, ...], PlainValidator(_functions)]
FunctionOrList: TypeAlias = Annotated[Formula | tuple[Formula, ...], PlainValidator(_function_or_list)]
NumberOrList: TypeAlias = Annotated[Num | tuple[Num, ...], PlainValidator(_number_or_list)]


def as_json(value: object) -> Any:
    """A given as JSON that reads back as the same. A type of a kind's own supplies `as_json()`."""
    if isinstance(value, Fraction):
        value = Num(value)
    if isinstance(value, Num):
        if value.is_integer and abs(value.fraction) < 2**53:
            return int(value)
        return plain(exact_tree(value) or key_tree(value))
    if isinstance(value, Polynomial | Formula):
        return plain((value.formula if isinstance(value, Polynomial) else value).tree)
    if hasattr(value, "as_json"):
        return as_json(value.as_json())
    if isinstance(value, Mapping):
        return {name: as_json(item) for name, item in value.items() if item is not None}
    return [as_json(item) for item in value] if isinstance(value, list | tuple) else value
