"""The kinds of the course, in teaching order. A kind's module is imported only when it is used."""

from __future__ import annotations

import sys
import traceback
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from numexam.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from numexam.generator.kind import Kind

_COURSE = {
    "floating-point": "base-conversion ieee-encode ieee-decode machine-spacing cancellation",
    "roots": "bisection newton secant newton-complex convergence-order newton-system",
    "linear-systems": "gauss-elimination lu lu-pivoting operation-count",
    "interpolation": """vandermonde lagrange divided-differences neville interpolation-error chebyshev-nodes
        hermite hermite-gaps tensor-interpolation""",
    "splines": "linear-spline cubic-spline spline-error bernstein bezier bezier-join bezier-spline",
    "least-squares": """line-fit normal-equations orthogonal-fit savitzky-golay svd-fit multivariate-fit
        orthogonal-expansion chebyshev-fit chebyshev-economization continuous-fit""",
    "differentials": """error-propagation taylor-polynomial jacobian resection-error finite-differences
        calculus-drill matrix-drill""",
    "quadrature": "quadrature quadrature-error adaptive-simpson",
    "initial-value": """ode-exact euler taylor-method runge-kutta butcher-tableau adaptive-step stability
        stiffness ode-system""",
    "boundary-value": "bvp-exact bvp-finite-differences bvp-shooting eigen-finite-differences eigen-shooting",
}
TOPICS = tuple(_COURSE)
OWN_TOPIC = "own"
_TOPIC_OF = {kind_id: topic for topic, listed in _COURSE.items() for kind_id in listed.split()}


def kind_ids(topic: str | None = None) -> list[str]:
    if topic is not None and topic not in TOPICS:
        raise InputError(f"There is no topic '{topic}'.{did_you_mean(str(topic), TOPICS)}")
    return [kind_id for kind_id, its_topic in _TOPIC_OF.items() if topic in (None, its_topic)]


def topic_of(kind_id: str) -> str:
    if not isinstance(kind_id, str) or kind_id not in _TOPIC_OF:
        if kind_id in TOPICS:
            raise InputError(f"'{kind_id}' is a topic. Its kinds are: {', '.join(kind_ids(kind_id))}.")
        hint = did_you_mean(str(kind_id), _TOPIC_OF) or " `numexam list` shows them all."
        raise InputError(f"There is no kind '{kind_id}'.{hint}")
    return _TOPIC_OF[kind_id]


def _kinds_in(module: ModuleType) -> list[type[Kind]]:
    from numexam.generator.kind import Kind

    classes = [member for member in vars(module).values() if isinstance(member, type)]
    return [member for member in classes if issubclass(member, Kind) and member.__module__ == module.__name__]


def find_kind(kind_id: str) -> type[Kind]:
    return _kinds_in(import_module(f"{__package__}.{topic_of(kind_id)}.{kind_id}".replace("-", "_")))[-1]


def load_kind(path: Path) -> type[Kind]:
    """An instructor's own kind. This runs the file, so the path must be one that the instructor named."""
    path, template = path.resolve(), path.resolve().with_suffix(".jinja")
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    if not template.is_file():
        raise InputError(
            f"{template}: there is no such file. A kind's template lies beside it, under the same name."
        )
    source = path.read_bytes()
    fingerprint = sha256(bytes(path) + source).hexdigest()[:16]
    name = f"numexam_kind_{fingerprint}.{OWN_TOPIC}.{path.stem.replace('.', '_')}"
    module = sys.modules.get(name) or _run(name, path, source)
    kinds = _kinds_in(module)
    if len(kinds) != 1:
        raise InputError(f"{path}: it must define exactly one subclass of Kind, not {len(kinds)}.")
    _check_complete(kinds[0], path)
    kinds[0].template = template
    return kinds[0]


def _run(name: str, path: Path, source: bytes) -> ModuleType:
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        del sys.modules[name]
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
        ]
        line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else 1
        raise InputError(f"{path}, line {line}: {type(error).__name__}: {error}") from error
    return module


def _check_complete(kind: type[Kind], path: Path) -> None:
    from numexam.generator.kind import Kind
    from numexam.grader.parts import parts_of

    if kind.id in _TOPIC_OF:
        raise InputError(f"{path}: '{kind.id}' is the name of a built-in kind. Give the file another name.")
    for member in ("draw", "verify", "minutes"):
        if next(base for base in kind.__mro__ if member in vars(base)) is Kind:
            raise InputError(f"{path}: the class {kind.__name__} must define `{member}`.")
    try:
        if not parts_of(kind):
            raise InputError(f"{path}: the class {kind.__name__} has no method marked with @part.")
    except TypeError as error:
        raise InputError(f"{path}: {error}.") from error
