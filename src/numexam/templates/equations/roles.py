"""What a symbol does in its place: minus as a sign or an operator, a bar that opens or closes."""

from collections.abc import Sequence
from dataclasses import replace

from numexam.templates.equations.nodes import Atom, Node, Role, Row, Scripts, Space, role_of

_NO_OPERAND = frozenset([None, "op", "bin", "sign", "rel", "open", "punct"])
_NEEDS_NO_OPERATOR = frozenset([None, "rel", "close", "punct"])


def settle_roles(items: Sequence[Node]) -> Row:
    row = list(items)
    places = [i for i, node in enumerate(row) if not isinstance(node, Space)]
    for bar in "|‖":
        _pair_bars(row, [i for i in places if _is_bar(row[i], bar)])
    before: Role | None = None
    for i, following in zip(places, [*places[1:], None], strict=False):
        role = role_of(row[i])
        if role in ("bin", "sign"):
            after = None if following is None else role_of(row[following])
            role = "sign" if before in _NO_OPERAND or after in _NEEDS_NO_OPERATOR else "bin"
            row[i] = with_role(row[i], role)
        before = role
    return tuple(row)


def with_role(node: Node, role: Role) -> Node:
    if isinstance(node, Scripts):
        return replace(node, base=with_role(node.base, role))
    return replace(node, role=role) if isinstance(node, Atom) and node.role != role else node


def _is_bar(node: Node, bar: str) -> bool:
    base = node.base if isinstance(node, Scripts) else node
    return isinstance(base, Atom) and base.kind == "symbol" and base.text == bar and base.role == "ord"


def _pair_bars(row: list[Node], places: list[int]) -> None:
    if len(places) % 2:
        return
    depth = 0
    for i in places:
        opens = depth == 0 or role_of(row[i - 1]) in _NO_OPERAND
        row[i] = with_role(row[i], "open" if opens else "close")
        depth += 1 if opens else -1
