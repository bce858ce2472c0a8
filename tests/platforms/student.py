"""A student who has an answer on paper, and enters it by the words of the exported question alone."""

import re
from html import unescape

import sympy

WORDS = {"inf", "-inf", "nan", "none", "many", "yes", "no", "accept", "reject"}
_KNOWN = {
    "i": sympy.I,
    "e": sympy.E,
    "pi": sympy.pi,
    "abs": sympy.Abs,
    "ln": sympy.log,
    "cbrt": lambda x: sympy.real_root(x, 3),
}
_POINT = r"(?:\\\([^=()]+ = -?[\d.]+\\\)(?:, )?)+"


def prose(html):
    return " ".join(unescape(re.sub(r"<[^>]+>", "", html)).split())


def parsed(answer):
    """Calculator syntax as SymPy expressions, in nested lists."""
    if answer in WORDS:
        return answer
    text = answer.replace("^", "**").replace("lambda", "lamda")
    functions = set(re.findall(r"([A-Za-z]\w*)\(", text))
    names = {name: sympy.Symbol(name) for name in re.findall(r"\b[A-Za-z]\w*", text) if name not in functions}
    inverses = {name: getattr(sympy, f"a{name[3:]}") for name in functions if name.startswith("arc")}
    return sympy.sympify(text, names | inverses | _KNOWN, rational=True)


def _symbol(latex):
    return sympy.Symbol(re.sub(r"\\mathrm|[\\_{}]", "", latex).replace("lambda", "lamda"))


def _at(entry, point):
    pairs = re.findall(r"\\\((.+?) = (.+?)\\\)", point)
    return entry.subs({_symbol(name): sympy.Rational(value) for name, value in pairs})


def _coefficient(entry, power):
    """`power` is a caption such as `constant`, `\\(x^{2}\\)` or `\\(\\left(x - 1\\right)\\)`."""
    base, exponent = re.fullmatch(r"\\\((.+?)(?:\^\{(\d+)\})?\\\)", power).groups("1")
    base = re.sub(r"\\left|\\right|\\(?=pi)", "", re.sub(r"(?<=\d) ?(?=\\pi)", "*", base))
    base = parsed(re.sub(r"\\frac\{(.+?)\}\{(.+?)\}", r"(\1)/(\2)", base))
    (variable,) = base.free_symbols
    return sympy.diff(entry, variable, int(exponent)).subs(variable, variable - base) / sympy.factorial(
        exponent
    )


def _typed(number, text, power=0):
    """To no more digits than the question asks for; a whole or short number in full."""
    digits = max(map(int, re.findall(r"at least (\d+) significant", text)), default=15)
    number = number * sympy.Integer(10) ** power
    if number.is_Rational and (number * 10**9).is_Integer:
        digits = 15
    value = sympy.N(number, 30, chop=False)
    return f"{float(value):.{digits}g}" if value.is_real else ""


def _rows(answer):
    rows = answer if isinstance(answer, list) else [answer]
    return [row if isinstance(row, list) else [row] for row in rows]


def _entry(answer, row, column):
    rows = _rows(answer)
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else sympy.S.Zero


def moodle_parts(question):
    """The HTML of each part by its letter."""
    _, *pieces = re.split(r"<p><strong>\((\w+)\)</strong>", question.text)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


def fill_in(question, letter, answer):
    """What is typed into each box of a part of a Moodle question."""
    html = moodle_parts(question)[letter]
    text, numbers = prose(html), list(map(int, re.findall(r"\{#(\d+)\}", html)))
    if len(numbers) == 1 and question.boxes[numbers[0] - 1].kind != "NUMERICAL":
        return {numbers[0]: re.sub(r"[\[\]]", "", answer)}
    value, typed = parsed(answer), {}
    if case := re.search(r"The answer is: \{#(\d+)\}", text):
        typed[int(case[1])] = answer if answer in WORDS else "as entered below"
        if answer in WORDS:
            return dict.fromkeys(numbers, "0") | typed
    if count := re.search(r"Number of \w+: \{#(\d+)\}", text):
        typed[int(count[1])] = str(len(_rows(value)))
    for cell, entry, captions, column in _cells(html, value):
        number, unit = re.search(r"\{#(\d+)\}(?: \\\(\\times 10\^\{(-?\d+)\})?", cell).groups("0")
        typed[int(number)] = _typed(_facet(entry, captions, column, text), prose(question.text), -int(unit))
    assert sorted(typed) == sorted(numbers)
    return typed


def _cells(html, value):
    """Each box, with the entry that it is for and the captions of its row."""
    lines = [line for line in re.findall(r"<tr>(.*?)</tr>", html) if "{#" in line or "<th" in line]
    if not any("{#" in line for line in lines):
        yield html[html.rindex("{#") :], _entry(value, 0, 0), [""], 0
        return
    captions, row = None, 0
    for line in lines:
        label, *cells = map(prose, re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", line))
        if "<th" in line:
            captions = cells
            continue
        place = re.fullmatch(r"\((\d+), (\d+)\)", label)
        for column, cell in enumerate(cells):
            if captions:
                at = (int(place[1]) - 1, int(place[2]) - 1) if place else (row, 0)
                yield cell, _entry(value, *at), captions, column
            else:
                yield cell, _entry(value, row, column), [""], 0
        row += 1


def _facet(entry, captions, column, text):
    caption = captions[column]
    if half := re.fullmatch(r"(.*?),? ?(real|imaginary) part", caption):
        whole = _facet(entry, [re.sub(r",? ?\w+ part", "", one) for one in captions], column, text)
        return sympy.expand(whole).as_real_imag()[half[2] == "imaginary"]
    if caption == "constant":
        base = next(one for one in captions if one != "constant")
        return _coefficient(entry, base.removesuffix(r"\)") + r"^{0}\)")
    if caption.startswith("at "):
        return _at(entry, caption)
    if caption.startswith("\\("):
        return _coefficient(entry, caption)
    if found := re.search(rf"value at ({_POINT}) minus its value at ({_POINT})", text):
        return _at(entry, found[1]) - _at(entry, found[2])
    found = re.search(rf"enter its value at ({_POINT})", text)
    return _at(entry, found[1]) if found else entry


def respond(item, answer, names=()):
    """What is typed into a Canvas question. `names` are those of the answer's entries."""
    if item.kind != "numerical_question":
        return answer
    text = prose(item.text)
    if answer in WORDS:
        return re.search(rf"If the answer is {answer}, enter (\d+)", text)[1]
    what = prose(
        re.search(r"<strong>Enter (?:one number: )?(.*?)(?: as one number)?\.</strong>", item.text)[1]
    )
    power = re.search(r"Multiply it by \\\(10\^\{(-?\d+)\}", text)
    return _typed(_named(parsed(answer), what, list(names)), text, int(power[1]) if power else 0)


def _named(value, what, names):
    if found := re.fullmatch(r"the (real|imaginary) part of (.*)", what):
        return sympy.expand(_named(value, found[2], names)).as_real_imag()[found[1] == "imaginary"]
    if found := re.fullmatch(rf"the value at ({_POINT}) of (.*)", what):
        return _at(_named(value, found[2], names), found[1])
    if found := re.fullmatch(rf"the value of (.*) at ({_POINT}) minus its value at ({_POINT})", what):
        entry = _named(value, found[1], names)
        return _at(entry, found[2]) - _at(entry, found[3])
    if what.startswith("how many"):
        return sympy.Integer(len(_rows(value)))
    if found := re.match(r"the entry in row (\d+) and column (\d+)|entry (\d+)", what):
        return _entry(value, int(found[1] or found[3]) - 1, int(found[2] or 1) - 1)
    return _entry(value, 0 if what == "your answer" else names.index(what[2:-2]), 0)
