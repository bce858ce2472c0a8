"""What a symbol does in its place: minus as a sign or an operator, a bar that opens or closes."""

from collections.abc import Sequence
from dataclasses import replace

from numexam.templates.equations.nodes import Atom, Group, Node, Role, Row, Scripts, Space, role_of

_NO_OPERAND = frozenset([None, "op", "bin", "sign", "rel", "open", "punct"])
_NEEDS_NO_OPERATOR = frozenset([None, "rel", "close", "punct"])


def settle_roles(items: Sequence[Node]) -> Row:
    if len(items) == 1 and role_of(items[0]) != "bin":
        return tuple(items)
    row = list(items)
    places = [i for i, node in enumerate(row) if type(node) is not Space]
    if bars := [(i, bar) for i in places if (bar := _bar(row[i]))]:
        for sign in "|‖":
            _pair_bars(row, [i for i, bar in bars if bar == sign])
    roles: list[Role | None] = [None, *(role_of(row[i]) for i in places), None]
    for k, i in enumerate(places, 1):
        if roles[k] in ("bin", "sign"):
            role: Role = (
                "sign" if roles[k - 1] in _NO_OPERAND or roles[k + 1] in _NEEDS_NO_OPERATOR else "bin"
            )
            if role == "bin" and _is_lead_in(row[places[k - 2]]):
                row[i], roles[k] = Group((with_role(row[i], "sign"),)), "ord"
            elif role != roles[k]:
                row[i], roles[k] = with_role(row[i], role), role
    return tuple(row)


def with_role(node: Node, role: Role) -> Node:
    if isinstance(node, Scripts):
        return replace(node, base=with_role(node.base, role))
    if not isinstance(node, Atom):
        return node
    if role not in node.known:
        node.known[role] = replace(node, role=role)
    changed: Atom = node.known[role]
    return changed


def _is_lead_in(node: Node) -> bool:
    """Words such as "if " or "Value:", after which TeX would space a minus as in a difference."""
    return type(node) is Atom and node.kind == "text" and node.text.endswith((" ", ":"))


def _bar(node: Node) -> str:
    base = node.base if type(node) is Scripts else node
    if type(base) is Atom and base.text in ("|", "‖") and base.kind == "symbol" and base.role == "ord":
        return base.text
    return ""


def _pair_bars(row: list[Node], places: list[int]) -> None:
    if len(places) % 2:
        return
    depth = 0
    for i in places:
        opens = depth == 0 or role_of(row[i - 1]) in _NO_OPERAND
        row[i] = with_role(row[i], "open" if opens else "close")
        depth += 1 if opens else -1
