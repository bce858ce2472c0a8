"""Respells pasted Unicode and LaTeX in calculator syntax, and remembers where each character came from."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from numexam.maths.reading.names import GREEK

BREAK = "\0"  # ends a name without being a space

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱˣʸᶻᵗʰᵏᵃᵇᶜᵉᵐᵀᐟ˙"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₓₕₖₗₘₙₚₛₜᵢⱼ"
_PIECE = re.compile(
    rf"""\\(?:begin|end)\s*\{{[A-Za-z]+\*?\}}(?:(?<=array\}})\s*\{{[lcr| ]*\}}|(?<=\*\}})\[[lcr]\])?
    | \\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*(?:\.|\||\\[lr]?vert)?
    | \\(?:hspace|phantom|color|textcolor)\s*\{{[^{{}}]*\}}
    | \^\s*(?:\\circ|\{{\s*\\circ\s*\}}|\\prime|\{{(?:\s*\\prime)+\s*\}})
    | \\dot\{{?\d\}}?(?:\d{{0,20}}\\dot\{{?\d\}}?)?  # dots over a repeating block
    | \\\\(?:\[[\d.]+(?:pt|ex|em|mm)\])? | \\mathrm\{{e\}} | \\log_ | \\[A-Za-z]+ | \\. | \{{,\}}
    | (?<![\w.)])0·(?=\d)  # a raised decimal point
    | (?<![\w)])[²³⁴⁵⁶⁷⁸⁹]√ | [⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,9}}[/⁄][₀-₉]+ | [{_SUPERSCRIPTS}]+ | [{_SUBSCRIPTS}]+
    | \d\u0307\d{{0,20}}\u0307 | (?:\w[\u0304\u0305\u0307])+ | .""",
    re.VERBOSE | re.DOTALL,
)
_NEEDS_RESPELLING = re.compile(r"[^\t\n !#%-\[\]-_a-~]|^'|\{,\}")
_QUOTED = re.compile(r"""\s*["“„'‘]([^"“”„]*)["”“'’]\s*""")
_THOUSANDS = re.compile(r"\{,\}(?:000(?!\d)|\d{3}(?:\{,\}|\.)\d)")


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: plain for plain, spellings in table.items() for spelling in spellings.split()}


_SIGNS = _spellings(
    {
        "": r"""$ ` \( \) \[ \] \! \displaystyle \textstyle \limits \hline \rm \bf \it \mathstrut
            \scriptstyle \small \large \Large \mleft \mright
            \left \right \big \bigl \bigr \Big \Bigl \Bigr \bigg \biggl \biggr \Bigg \Biggl \Biggr
            ⎡ ⎢ ⎣ ⎤ ⎥ ⎦ ⎛ ⎜ ⎝ ⎞ ⎟ ⎠""",
        " ": r"\, \; \: \> \space \thinspace \enspace",
        "  ": r"\quad \qquad",
        "-": "− – — ‐ ‑ ‒ ― ﹣ ˗ ➖ ー",
        "+": "➕",
        "*": r"· ⋅ ∙ • × ✕ ✖ ⨯ ∗ ⁎ ・ \cdot \cdotp \times \ast \bullet \*",
        "/": r"÷ ∕ ⁄ ➗ \div \slash",
        "^": "ˆ ‸ ∧ ↑",
        "|": r"∣ │ ǀ \vert \mid",
        "'": r"′ ’ ‘ ´ ʹ \prime",
        "''": '″ " ” “',
        "'''": "‴",
        ",": r"، 、 ∨ \lor \vee",
        ".": "٫ 。",
        "...": r"… ⋯ \dots \ldots \cdots",
        "=": r"≡ ≔ ≙ \equiv \coloneqq",
        "≈": r"≃ ≅ ∼ ≐ ≒ \approx \simeq \cong \sim \doteq \thickapprox",
        "≤": r"⩽ ≦ \le \leq \leqslant",
        "≥": r"⩾ ≧ \ge \geq \geqslant",
        "≠": r"\ne \neq",
        "<": r"\lt",
        ">": r"\gt",
        "→": r"⇒ ⟹ ⟶ ∴ ↦ \mapsto \to \rightarrow \Rightarrow \implies \therefore",
        "∈": r"\in",
        "±": r"\pm",
        "∓": r"\mp",
        "°": r"º ˚ \degree",
        "%": r"\%",
        "_": r"\_",
        "(": r"〖 \lparen",
        "[": r"⟨ 〈 〈 【 \langle \lbrack",
        "]": r"⟩ 〉 〉 】 \rangle \rbrack",
        "{": r"\{ \lbrace",
        "}": r"\} \rbrace",
        "{}": r"∅ \emptyset \varnothing",
        ";": r"\cr \newline",
        "T": r"⊤ \top \intercal",
        "e": r"ᴇ ⏨ \exponentialE",
        "i": r"\imath \imaginaryI",
        "φ": r"ϕ \varphi",
        "θ": r"\vartheta",
        "ε": r"\varepsilon",
        "ρ": r"\varrho",
        "Δ": "∆",
        "∂": r"\partial",
        "∫": r"\int",
        "√": r"\surd",
        f"{BREAK}matrix{BREAK}": "■ █",  # as Word writes one
        f"{BREAK}inf{BREAK}": r"∞ \infty",
        f"{BREAK}abs(": r"\lvert \left| \left\vert \left\lvert \bigl| \Bigl|",
        ")": r"〗 \rparen \rvert \right| \right\vert \right\rvert \bigr| \Bigr|",
    }
)
_SIGNS |= {f"\\{name}": letter for letter, name in GREEK.items()}
_SIGNS |= {"\\ ": " ", "\r": "\n", "\u2028": "\n", "\u2029": "\n", "\x85": "\n", BREAK: "\ufffd"}
_SIGNS |= {"0·": "0.", r"\mathrm{e}": f"{BREAK}e", r"\log_": r"\log_"}
_SIGNS |= {f"{raised}√": f"{BREAK}sqrt[{degree}]" for degree, raised in enumerate("²³⁴⁵⁶⁷⁸⁹", 2)}
_SIGNS |= dict(zip("аеосрухіАВСЕХ", "aeocpyxiABCEX", strict=True))  # Cyrillic letters that look Latin
_SIGNS |= dict.fromkeys((r"\left.", r"\right."), "")

# How a command is spelled, and what surrounds each of its arguments.
_BRACES, _BARE = ("{", "}"), ("", "")
_COMMANDS: dict[str, tuple[str, tuple[tuple[str, str], ...]]] = {
    **dict.fromkeys(
        (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac", r"\sfrac"), (f"{BREAK}frac", (_BRACES,) * 2)
    ),
    **dict.fromkeys((r"\binom", r"\dbinom", r"\tbinom"), (f"{BREAK}binomial", (("(", ", "), ("", ")")))),
    **dict.fromkeys((r"\overline", r"\bar"), ("", (("‾(", ")"),))),
    **dict.fromkeys((r"\pmatrix", r"\bmatrix", r"\matrix"), ("", (("[", "]"),))),
    r"\dot": ("", (("", "'"),)),
    r"\ddot": ("", (("", "''"),)),
}
_STYLES = "mathrm mathit mathbf mathsf mathtt mathnormal boldsymbol bm text textrm textit textbf texttt mbox"
_WRAPPERS = "operatorname mathop mathbin ensuremath boxed fbox underline vec hat num"
_COMMANDS |= {f"\\{style}": ("", (_BARE,)) for style in f"{_STYLES} {_WRAPPERS}".split()}


def respell(text: str) -> tuple[str, Sequence[int] | None]:
    """The text in calculator syntax and, where that differs, the origin of each character and of the end."""
    if not _NEEDS_RESPELLING.search(text):
        return text, None
    start, end = quoted.span(1) if (quoted := _QUOTED.fullmatch(text)) else (0, len(text))
    start += text.startswith("'", start)  # how a spreadsheet is told to keep 1/2 as text
    pieces = list(_respelled_pieces(text, start, end))
    if "\\over" in text:
        _rewrite_overs(pieces)
    origins = [origin for piece, origin in pieces for _ in piece]
    return "".join([piece for piece, _ in pieces]), [*origins, end]


def _rewrite_overs(pieces: list[tuple[str, int]]) -> None:
    """Plain TeX's {a \\over b} as a fraction."""
    opened: list[int] = []
    for index, (piece, origin) in enumerate(pieces):
        if piece == "{":
            opened.append(index)
        elif piece == "}" and opened:
            opened.pop()
        elif piece == f"\\over{BREAK}" and opened:
            pieces[opened[-1]] = f"{BREAK}frac{{", pieces[opened[-1]][1]
            pieces[index] = "}{", origin


def _respelled_pieces(text: str, start: int, end: int) -> Iterator[tuple[str, int]]:
    awaited: list[tuple[str, str]] = []  # the arguments that the latest command still lacks
    groups: list[tuple[str, list[tuple[str, str]]]] = []  # for each open brace: its closer, what follows it
    is_latex, has_rows = "\\" in text, "\\\\" in text
    for match in _PIECE.finditer(text, start, end):
        piece, at = match[0], match.start()
        if awaited and piece.isspace():
            continue
        if piece == "{":
            opener, closer = awaited.pop(0) if awaited else _BRACES
            groups.append((closer, awaited))
            awaited = []
            yield opener, at
        elif piece == "}" and groups:
            closer, awaited = groups.pop()
            yield closer, at
        elif piece in _COMMANDS:
            spelling, arguments = _COMMANDS[piece]
            awaited = list(arguments)
            yield spelling, at
        elif awaited and piece != "(":
            opener, closer = awaited.pop(0)
            yield opener + _respelled(piece) + closer, at
        elif piece == "{,}":
            is_grouping = _THOUSANDS.match(text, at) or text[max(at - 6, 0) : at - 3] == "{,}"
            yield "," if is_grouping and text[at + 3 : at + 6].isdigit() else ".", at
        elif piece == "@" and ("■" in text or "█" in text):
            yield ";", at
        elif (is_latex and piece == "~") or (has_rows and piece == "\n"):
            yield " ", at
        else:
            awaited = []
            yield _respelled(piece), at


def _respelled(piece: str) -> str:
    if (known := _SIGNS.get(piece)) is not None:
        return known
    if len(piece) == 1 and piece.isascii():
        return piece
    if piece.startswith("\\dot") and piece.rstrip("}")[-1].isdigit():
        return f"‾({''.join(filter(str.isdigit, piece))})"
    if piece[0] == "\\":
        return _command("".join(piece.split()))
    if piece[0] == "^":
        return "'" * piece.count("prime") or "°"
    if piece[-1] in "\u0304\u0305\u0307":
        return f"‾({''.join(filter(str.isalnum, piece))})"
    if unicodedata.category(piece[0]) == "Cf" or "\ufe00" <= piece <= "\ufe0f":
        return "*" if piece == "\u2062" else ""
    plain = unicodedata.normalize("NFKC", piece.replace("ᐟ", "/").replace("˙", ".")).replace("−", "-")
    if "ᐟ" not in piece and (fraction := re.fullmatch(r"(\d+)[⁄/](\d+)", plain)):
        return f"{BREAK}frac{{{fraction[1]}}}{{{fraction[2]}}}"
    if piece[0] in _SUPERSCRIPTS:
        return f"^({plain})"
    if piece[0] in _SUBSCRIPTS:
        return f"_{{{plain}}}"
    if plain.isdecimal():
        return "".join(str(int(digit)) for digit in plain)
    return _SIGNS.get(plain, plain)


def _command(command: str) -> str:
    if command in _SIGNS:
        return _SIGNS[command]
    if command.startswith(("\\begin{", "\\end{")):
        if re.search("equation|align|gather|math", command):
            return ""
        return "[" if command[1] == "b" else "]"
    if command.startswith("\\\\"):
        return ";"
    if command.endswith("}"):
        return ""  # spacing and colour
    if command.startswith(("\\big", "\\Big")) and command.endswith(("|", "vert")):
        return "|"
    return command + BREAK
