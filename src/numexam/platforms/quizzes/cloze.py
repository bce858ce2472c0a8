"""A lowered part in the syntax of Moodle's embedded answers."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from html import escape
from itertools import groupby

from numexam.grader.tolerance import leading_place
from numexam.maths.printing import terminating
from numexam.platforms.quizzes.bank import Version
from numexam.platforms.quizzes.blanks import Blank, Lowered
from numexam.platforms.quizzes.keys import Choice, Key, Number, Typed
from numexam.platforms.quizzes.markup import Html
from numexam.templates.writers.html import html_inlines

WEIGHT_OF_A_POINT = 100  # weights are whole numbers
_FINEST = Fraction(1, 10**11)  # some releases add 1e-14 to every tolerance
_LARGEST = 10**300  # of a mistake, for it to fit a double
# A box is as wide as its longest answer, so a long wrong one hides the key's length.
_NUMBER_WIDTH, _TEXT_WIDTH = 10, 60
_ENTITIES = str.maketrans({"}": "&#125;", "{": "&#123;", "~": "&#126;", "\\": "&#92;", "\n": " "})


def power_of(blank: Blank) -> int:
    return blank.power(_FINEST)


def boxes(version: Version, part: str, lowered: Lowered, html: Html) -> str:
    weights = iter(_weights(version.task.points[part], lowered.blanks))

    def box(blank: Blank) -> str:
        power = power_of(blank)
        unit = f" {html.markup(version.say('unit', power=-power))}" if power else ""
        return _field(blank, next(weights), power, version) + unit

    lead = "".join(f"<p>{html.markup(row.caption)} {box(row.blanks[0])}</p>" for row in lowered.lead)
    label = html_inlines(version.label(part), "mathjax")
    if len(lowered.rows) == len(lowered.rows[0].blanks) == 1 and not lowered.rows[0].header:
        return f"{lead}<p>{label} {box(lowered.rows[0].blanks[0])}</p>"
    lines = []
    for header, rows in groupby(lowered.rows, key=lambda row: row.header):
        if header:
            lines.append(_line("th", ["", *map(html.markup, header)]))
        lines += [_line("td", [html.markup(row.caption), *map(box, row.blanks)]) for row in rows]
    is_named = all(row.caption.startswith("$") for row in lowered.rows)
    table = f'<div style="overflow-x:auto"><table>{"".join(lines)}</table></div>'
    return lead + ("" if is_named else f"<p>{label}</p>") + table + "<p></p>"


def _line(tag: str, cells: Sequence[str]) -> str:
    style = "padding:2px 4px;text-align:center;font-weight:normal;white-space:nowrap"
    return "<tr>" + "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in cells) + "</tr>"


def _weights(points: Fraction, blanks: Sequence[Blank]) -> list[int]:
    """A blank that does not count gets the least weight, so that nonsense in it still costs something."""
    counting = sum(blank.counts for blank in blanks)
    share, extra = divmod(round(points * WEIGHT_OF_A_POINT) - (len(blanks) - counting), counting or 1)
    shares = (max(1, share + (index < extra)) for index in range(counting))
    return [next(shares) if blank.counts else 1 for blank in blanks]


def _field(blank: Blank, weight: int, power: int, version: Version) -> str:
    by_slip: dict[str, list[str]] = {}
    for mistake, slip in blank.slips.items():
        if text := _wrong(slip, blank.key, power):
            by_slip.setdefault(text, []).append(mistake)
    feedback = {text: f"#{_escaped(' '.join(_feedback(ids, version)))}" for text, ids in by_slip.items()}
    match blank.key:
        case Choice(right, options):
            marked = (
                f"{'=' * (one == right)}{_escaped(one)}{feedback.get(_escaped(one), '')}" for one in options
            )
            return f"{{{weight}:MULTICHOICE:{'~'.join(marked)}}}"
        case Typed(spellings):
            kind, rights, width = "SHORTANSWER", list(map(_escaped, spellings)), _TEXT_WIDTH
        case Number() as number:
            kind, rights, width = "NUMERICAL", [_range(_short(number.scaled(power)))], _NUMBER_WIDTH
    wrongs = [*(text + why for text, why in feedback.items()), "9" * width]
    return (
        f"{{{weight}:{kind}:{'~'.join([*(f'={one}' for one in rights), *(f'%0%{one}' for one in wrongs)])}}}"
    )


def _feedback(mistakes: Sequence[str], version: Version) -> Iterator[str]:
    for index, mistake in enumerate(mistakes):
        yield escape(version.say("mistake-or" if index else "mistake"))
        yield html_inlines(version.explanation(mistake), "mathjax")


def _wrong(slip: Key, key: Key, power: int) -> str | None:
    """A mistake's answer, with a range that stays clear of the key's."""
    match slip, key:
        case Number() as wrong, Number() as right:
            wrong, right = _short(wrong.scaled(power)), _short(right.scaled(power))
            room = abs(wrong.value - right.value) - right.tolerance
            if room < _FINEST or abs(wrong.value) >= _LARGEST:
                return None
            return _range(Number(wrong.value, min(wrong.tolerance, Fraction(10) ** leading_place(room / 2))))
        case (Typed((text, *_)), Typed()) | (Choice(text), Choice()):
            return _escaped(text)
    return None


def _short(number: Number) -> Number:
    """In few decimals, with a range that holds the exact one."""
    if not number.tolerance:
        return number
    unit = Fraction(10) ** (leading_place(number.tolerance) - 2)
    value = round(number.value / unit) * unit
    return Number(value, math.ceil((number.tolerance + abs(value - number.value)) / unit) * unit)


def _range(number: Number) -> str:
    return ":".join(map(_decimal, (number.value, number.tolerance)))


def _decimal(value: Fraction) -> str:
    decimal = terminating(value)
    in_full, brief = f"{decimal:f}", f"{decimal:e}"
    return in_full if len(in_full) <= max(_NUMBER_WIDTH, len(brief)) else brief


def _escaped(text: str) -> str:
    """Moodle decodes entities once. An answer also ends at '#', which every numeric entity holds."""
    return escape(text, quote=False).replace("#", "&#35;").translate(_ENTITIES)
