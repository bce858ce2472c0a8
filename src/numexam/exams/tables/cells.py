"""What spreadsheets do to a cell's text, and how we keep them from running it."""

import re

DATE = "a spreadsheet turned it into a date or a time"
ERROR = "a spreadsheet took it for a formula and shows an error"
FORMULA = "a spreadsheet took it for a formula and computed it from other cells"
UNCOMPUTED = "it is a formula that was saved without its value"
ROUNDED = "a spreadsheet kept only its first digits"
SHIFTED = "the row has more cells than the header, so the columns may have shifted"

_FORMULA_START = r"\s*[=+\-@＝＋－＠]|[\t\r]"
_RUNS_AS_FORMULA = re.compile(_FORMULA_START)
_GUARDED = re.compile(rf"'+(?:{_FORMULA_START}|\d)")
_NEGATIVE_NUMBER = re.compile(r"-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_FORCED_TEXT = re.compile(r'="([^"]*)"')

_MONTH = (
    r"(?:jan|janv|ene|gen|feb|févr?|fev|mar|mars|mär|mrz|mrt|apr|avr|abr|may|mai|mag|mei|jun|juin|giu"
    r"|jul|juil|lug|aug|août|ago|sept?|set|oct|okt|ott|out|nov|dec|déc|dez|dic)\.?"
)
_TIME = r"\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?"
_DATE = re.compile(
    rf"(?:\d{{1,2}}[-./ ]+{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{1,4}}(?:, \d{{4}})?"
    r"|\d{1,2}([-./])\d{1,2}\1(?:19|20)\d\d|(?:19|20)\d\d([-./])\d{1,2}\2\d{1,2}"
    r"|0\d([-./])\d\d\3\d\d|\d\d?/\d\d?/[2-4]\d|\d{1,2}月\d{1,2}日)"
    rf"(?:[ T]{_TIME})?|\d{{1,2}}:\d\d:\d\d(?: ?[ap]m)?",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#[¡¿]?[^\W\d_]{3,12}(?:/0)?[?!]|#N/?[ADV]|#{3,}|Err:\d{3}|#ERROR!")


def guard(text: str) -> str:
    """For CSV: an apostrophe before whatever a spreadsheet would run. `unguard` takes it off."""
    if _RUNS_AS_FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text):
        return f"'{text}"
    return keep_literal(text)


def keep_literal(text: str) -> str:
    """Guards only the text that `unguard` would otherwise change."""
    return f"'{text}" if _GUARDED.match(text) or _FORCED_TEXT.fullmatch(text) else text


def unguard(text: str) -> str:
    """The cell without outer space, and without the guard that we, Moodle or a typist put on it."""
    text = text.strip()
    if text.startswith("'") and _GUARDED.match(text):
        return text[1:].strip()
    if text.startswith('="') and (forced := _FORCED_TEXT.fullmatch(text)):
        return forced[1].strip()
    return text


def visible_damage(text: str) -> str | None:
    """Damage that shows in the text itself, as it does once a spreadsheet has saved a CSV file."""
    if len(text) > 30:
        return None
    if _ERROR.fullmatch(text):
        return ERROR
    return DATE if _DATE.fullmatch(text) else None
