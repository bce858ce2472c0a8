"""The neutral document as Typst source. All text goes into string literals, where no sign is markup."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import starmap
from pathlib import Path

from numexam.templates import figures
from numexam.templates.document import (
    AnswerBox,
    Block,
    Blocks,
    Bullets,
    Cell,
    Code,
    Display,
    Document,
    Emphasis,
    Heading,
    Inline,
    Inlines,
    Item,
    Math,
    Note,
    PageBreak,
    Paragraph,
    Picture,
    Result,
    Room,
    Strong,
    Table,
    Text,
    Title,
)
from numexam.templates.markup import Markup
from numexam.templates.writers import typst_math
from numexam.templates.writers.columns import PADDING, TableShape, strips
from numexam.templates.writers.page import (
    BOXED_EM,
    INDENT_MM,
    LINE_EM,
    LONG_WORD,
    TEXT_MM,
    TONES,
    Placed,
    box_shape,
    field_shares,
    flow,
    folio_words,
    result_formula,
    running_title,
)
from numexam.templates.writers.typst_math import quoted

_PAPERS = {"a4": ("a4", 210.0), "letter": ("us-letter", 215.9)}
_SIDES = {"l": "left", "c": "center", "r": "right"}
_LONG = re.compile(rf"(\S{{{LONG_WORD},}})")
_NUMBER = re.compile(r"-?\d+(?:(?:\.|\{,\})\d+)?")
_OVERHANG = 0.15  # em; a cell may reach this far into its padding, as its width is an estimate
_SURELY_FITS = 0.85 * LINE_EM  # measuring is slow, so only what comes near the margin is measured


@cache
def preamble() -> str:
    return Path(__file__).with_name("preamble.typ").read_text(encoding="utf-8")


def to_typst(document: Document) -> str:
    paper, width = _PAPERS[document.paper]
    margins = ", ".join(map(_string, (document.owner, document.variant)))
    foot = ", ".join(map(_string, (running_title(document), *folio_words(document))))
    settings = [
        f"#set document(title: {quoted(document.title)}, date: none)",
        f"#set text(lang: {quoted(document.language[:2])})",
        f'#set page(paper: "{paper}", margin: (x: {(width - TEXT_MM) / 2:.2f}mm, top: 25mm, bottom: 24mm),',
        f"  header: head({margins}), footer: foot({foot}))",
    ]
    blocks = document.blocks
    ending = "" if blocks and isinstance(blocks[-1], PageBreak) else "#fill-page\n"
    return preamble() + "\n".join(settings) + f"\n\n{_blocks(blocks)}{ending}"


def _blocks(blocks: Blocks) -> str:
    return "\n\n".join(map(_placed, flow(blocks))) + "\n"


def _placed(placed: Placed) -> str:
    """Each level of blocks costs Typst time, so a block gets one wrapper at most."""
    block, source = placed.block, _block(placed.block)
    options = ["sticky: true"] * placed.stays + [f"inset: (left: {INDENT_MM}mm)"] * placed.indented
    if isinstance(block, Room) or (isinstance(block, PageBreak | Heading) and not placed.indented):
        return source
    if isinstance(block, Paragraph) and not options:
        return source
    if placed.label:
        options.append("above: 1.2em")
        source = f"#hang({quoted(placed.label)});{source or '#v(1em)'}"
    elif isinstance(block, Display | Result | Table | Picture | Note | AnswerBox):
        options.append("spacing: 0.9em")
    is_short = isinstance(block, Paragraph) and len(source) < (1500 if placed.stays else 300)
    if is_short or isinstance(block, Picture | Note | AnswerBox):
        options.append("breakable: false")
    return f"#block({', '.join(['width: 100%', *options])})[{source}]"


def _block(block: Block) -> str:
    match block:
        case Paragraph((*_, Code()) as inlines):  # a typed answer has too few blanks to be justified
            return f"#par(justify: false)[{_inlines(inlines)}]"
        case Paragraph(inlines):
            return _inlines(inlines)
        case Display(latex):
            pieces = typst_math.display(latex, LINE_EM)
            return "".join(
                f"$ {source} $" if width < _SURELY_FITS else f"#fit($ {source} $)" for source, width in pieces
            )
        case Result():
            pieces = typst_math.display(result_formula(block), BOXED_EM)
            return "".join(_centred(f"result($ {source} $)", width + 1.5) for source, width in pieces)
        case Bullets(items):
            return "#set par(spacing: 0.45em)\n" + "".join(f"#list-item[{_inlines(item)}]" for item in items)
        case Heading(inlines, 1, aside):
            return f"#big-heading([{_inlines(inlines)}], {quoted(aside)})"
        case Heading(inlines):
            return f"#block(sticky: true, above: 1.2em, heading(level: 2)[{_inlines(inlines)}])"
        case Table():
            return "\n".join(starmap(_table, strips(block)))
        case Picture(figure, caption, decimal):
            drawing = figures.to_typst(figure, lambda label: _inlines(Markup(decimal).inlines(label)))
            words = f"\n\n#par(justify: false, text(size: 10pt)[{_inlines(caption)}])" if caption else ""
            return f"#align(center)[{drawing}{words}]"
        case Title():
            return _title(block)
        case Room(millimetres):
            return f"#room({millimetres})"
        case AnswerBox():
            return _answer_box(block)
        case Note(blocks, tone):
            inner = "\n\n".join(map(_block, blocks))
            return f"#side-note(rgb{TONES[tone]}, {9 if tone == 'plain' else 11}pt)[{inner}]"
        case PageBreak():
            return "#fill-page #pagebreak(weak: true)"
        case Item():
            return _blocks((block,))


def _centred(code: str, width: float) -> str:
    return f"#align(center, {code})" if width < _SURELY_FITS else f"#fit({code})"


def _string(text: str) -> str:
    return quoted(text if text.isascii() else unicodedata.normalize("NFC", text))


@lru_cache(maxsize=5_000)
def _breakable(text: str) -> str:
    return _string(_LONG.sub(lambda word: re.sub(r"([!-~]{4})", "\\1\u200b", word[0]), text))


def _inlines(inlines: Inlines) -> str:
    return "".join(map(_inline, inlines))


def _inline(inline: Inline) -> str:
    match inline:
        case Text():
            return f"#{_breakable(inline.text)};"
        case Math():
            return _maths(inline.latex)
        case Code(text):
            return f"#typed({_breakable(text)});"
        case Strong(inlines):
            return f"#strong[{_inlines(inlines)}];"
        case Emphasis(inlines):
            return f"#emph[{_inlines(inlines)}];"


@lru_cache(maxsize=10_000)
def _maths(latex: str) -> str:
    return "\u200b".join(
        f"#shrunk(${source}$, {TEXT_MM - 16}mm);" if width > 0.8 * LINE_EM else f"${source}$"
        for source, width in typst_math.inline(latex, LINE_EM)
    )


def _title(title: Title) -> str:
    sized = [("12pt", title.subtitle), ('17pt, weight: "bold"', title.title), ("11pt", title.details)]
    lines = [f"#align(center, text(size: {size}, {_breakable(text)}))" for size, text in sized if text]
    if title.fields:
        blank = "box(width: 1fr, line(length: 100%, stroke: 0.4pt))"
        cells = [
            f"[#strong({_string(name)}) #{_breakable(value) if value else blank}]"
            for name, value in title.fields
        ]
        columns = "".join(f"{share:.2f}fr, " for share in field_shares(title))
        lines.append(
            f"#pad(top: 12pt, bottom: 4pt, grid(columns: ({columns}), gutter: 1em, {', '.join(cells)}))"
        )
    return "#set par(justify: false)\n" + "\n".join(lines)


def _answer_box(box: AnswerBox) -> str:
    if box.prose:
        return "#v(1pt)"
    shape = box_shape(box)
    label = _inlines(box.label) + "\n\n" * shape.label_above
    sizes = f"{shape.rows}, {shape.width:.1f}mm, {shape.height:g}mm"
    above, beside = (label, "") if shape.label_above else ("", label)
    return f"{above}#answer-box({_string(box.question)}, [{beside}], {sizes})"


def _table(table: Table, shape: TableShape) -> str:
    """All sizes are given, or Typst would set each cell twice to find them."""
    wraps = any(shape.wraps)
    edge = ["table.hline(stroke: 0.8pt)"] * (table.style in ("ruled", "staggered"))
    line = "table.hline(stroke: 0.4pt)"
    items = [f"table.vline(x: {j}, stroke: 0.4pt)" for j in table.lines_after_columns]
    items += (
        [f"table.header({', '.join([*edge, *map(_cell, table.header), line])})"] if table.header else edge
    )
    margin = [f"table.cell(colspan: {len(table.align)})[]"] * (table.style == "staggered")
    items += margin
    for i, row in enumerate(table.rows, 1):
        items += [*map(_cell, row), *[line] * (i in table.lines_after_rows)]
    around = [f"{shape.pitch / 2 + 0.15:.2f}em"] * len(margin)
    heights = [f"{shape.head_pitch:.2f}em"] * bool(table.header)
    heights += [*around, *[f"{shape.pitch:.2f}em"] * len(table.rows), *around]
    sides = [
        f"{'top' if wraps else 'horizon'} + {'left' if wrapped else _SIDES[side]}"
        for side, wrapped in zip(table.align, shape.wraps, strict=True)
    ]
    options = [
        f"columns: ({''.join(f'{width + 2 * PADDING:.2f}em, ' for width in shape.widths)})",
        "rows: auto" if wraps else f"rows: ({', '.join(heights)},)",
        f"align: ({', '.join(sides)},)",
        f"inset: (x: {PADDING - _OVERHANG:.2f}em, y: {0.3 * wraps}em)",
        f"stroke: {'0.4pt' if table.style == 'grid' else 'none'}",
    ]
    code = f"table({', '.join(options)},\n{', '.join(items + margin + edge)})"
    whole = code if shape.long else f"block(breakable: false, {code})"
    return f"#set par(justify: false)\n#align(center, text(size: {shape.scale:.3f}em, {whole}))"


def _cell(cell: Cell) -> str:
    match cell.inlines:
        case (Math(latex),) if _NUMBER.fullmatch(latex):
            content = quoted(latex.replace("-", "−").replace("{,}", ","))  # looks the same, and costs less
        case (Math(),):
            content = f"box[{_inlines(cell.inlines)}]"  # which no line break can part
        case _:
            content = f"[{_inlines(cell.inlines)}]"
    return f"shaded({content})" if cell.highlighted else content
