r"""The LaTeX that lecturers write around their maths, as markup. Any other command stays as typed.

Known are `\(…\)`, `\[…\]`, the equation environments, `itemize`, `enumerate`, `\textbf`, `\emph`, `\textit`,
`\texttt`, `\dots` and the signs `\%`, `\&`, `\#` and `\_`.
A line that opens with `1.` or `(a)` begins a paragraph.
"""

import re
from itertools import count

_EQUATIONS = r"(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath)\*?"
_BRACED = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+"
_HABIT = re.compile(
    rf"""\\[$*`|\\] | `[^`\n]+` | \$\$(?:[^$\\]|\\.|\$(?!\$))*+\$\$
      | \$(?:[^$\\]|\\text\{{[^{{}}]*\}}|\\.)++\$
      | \\\((?P<inline>(?:[^\\]|\\[^)])++)\\\)
      | \\\[(?P<display>(?:[^\\]|\\[^\]])++)\\\]
      | (?P<equations>\\begin\{{({_EQUATIONS})\}}.*?\\end\{{\4\}})
      | \\begin\{{itemize\}}(?P<itemize>.*?)\\end\{{itemize\}}
      | \\begin\{{enumerate\}}(?P<enumerate>.*?)\\end\{{enumerate\}}
      | \\textbf\{{(?P<bold>{_BRACED})\}}
      | \\(?:emph|textit)\{{(?P<italic>{_BRACED})\}}
      | \\texttt\{{(?P<code>[^{{}}`\n]+)\}}
      | \\(?P<sign>[%&\#_])
      | (?P<dots>\\l?dots\b)
      | ^[ \t]*(?P<numbered>\d{{1,2}}[.)]|\(?[a-z]\)|\([ivx]+\))(?=[ \t])""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_ITEM = re.compile(r"\s*\\item\b\s*")


def as_markup(source: str) -> str:
    return _HABIT.sub(_rewritten, source)


def _rewritten(found: re.Match[str]) -> str:
    if found.lastgroup is None:
        return found[0]
    inner = found[found.lastgroup]
    match found.lastgroup:
        case "inline":
            return f"${inner}$"
        case "display" | "equations":
            return f"$${inner}$$"
        case "itemize":
            return "\n" + _ITEM.sub("\n- ", as_markup(inner)) + "\n\n"
        case "enumerate":
            numbers = count(1)
            return _ITEM.sub(lambda _: f"\n\n{next(numbers)}. ", as_markup(inner)) + "\n\n"
        case "bold":
            return f"**{as_markup(inner).strip()}**"
        case "italic":
            return f"*{as_markup(inner).strip()}*"
        case "code":
            return f"`{as_markup(inner)}`"
        case "dots":
            return "…"
        case "numbered":
            return f"\n{inner}"
    return inner
