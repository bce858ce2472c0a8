"""The neutral document as LaTeX, for pdfLaTeX with the packages of a modest installation."""

from collections.abc import Sequence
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
    PaperSize,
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
from numexam.templates.writers import latex_math
from numexam.templates.writers.columns import PADDING, TableShape, strips
from numexam.templates.writers.latex_text import escape
from numexam.templates.writers.page import (
    BOXED_EM,
    INDENT_MM,
    LINE_EM,
    TEXT_MM,
    TONES,
    box_shape,
    field_shares,
    flow,
    folio_words,
    result_formula,
    running_title,
)

PACKAGES = tuple(
    dict.fromkeys(
        ["lmodern", "amsmath", "amssymb", "array", "longtable", "graphicx", "color", *figures.LATEX_PACKAGES]
    )
)
END = "\\end{document}\n"


def to_latex(document: Document) -> str:
    return opening(document.paper) + body(document) + END


@cache
def opening(paper: PaperSize) -> str:
    """Everything up to and including `\\begin{document}`."""
    from pylatex import Document as LatexDocument
    from pylatex import NoEscape, Package

    source = LatexDocument(
        document_options=["11pt", f"{paper}paper"],
        lmodern=False,
        textcomp=False,
        page_numbers=None,
        geometry_options=[f"textwidth={TEXT_MM}mm", "hcentering", "top=25mm", "bottom=24mm", "headsep=7mm"],
    )
    source.packages.remove(Package("lastpage")) if Package("lastpage") in source.packages else None
    for name in PACKAGES:
        source.packages.append(Package(name))
    source.preamble.append(NoEscape(Path(__file__).with_name("preamble.tex").read_text(encoding="utf-8")))
    text: str = source.dumps()
    return text[: text.rindex(r"\end{document}")]


def body(document: Document) -> str:
    """A document's pages. Several bodies may follow one opening."""
    margins = [*map(escape, (document.owner, document.variant, running_title(document)))]
    margins.append("{}#1{}#2{}".format(*map(escape, folio_words(document))))
    return f"\\BeginPaper{{{'}{'.join(margins)}}}\n\n{_blocks(document.blocks)}\n\\EndPaper\n"


def _blocks(blocks: Blocks) -> str:
    lines = []
    indented = False
    placed_blocks = flow(blocks)
    sources = [_block(placed.block) for placed in placed_blocks]
    for i, (placed, source) in enumerate(zip(placed_blocks, sources, strict=True)):
        if placed.indented != indented:
            indented = placed.indented
            lines.append(rf"\Indent{{{INDENT_MM if indented else -INDENT_MM}mm}}")
        if not (i and placed_blocks[i - 1].stays):
            # A long table turns the page by itself, so its lead-in asks for room beforehand.
            end = next(j for j in range(i, len(sources)) if not placed_blocks[j].stays)
            if any(r"\begin{longtable}" in later for later in sources[i + 1 : end + 1]):
                lines.append(rf"\Need{{{5 + 3 * (end - i)}\baselineskip}}")
        if placed.label:
            source = rf"\vskip4pt\Hang{{{escape(placed.label)}}}{source}"
        if placed.stays and isinstance(placed.block, Paragraph):
            source = rf"{{\interlinepenalty=7000 {source}\par}}"
        lines.append(source + ("\\Stay\n" if placed.stays else "\n"))
    if indented:
        lines.append(rf"\Indent{{-{INDENT_MM}mm}}")
    return "\n".join(lines)


def _block(block: Block) -> str:
    match block:
        case Paragraph((*_, Code()) as inlines):  # a typed answer has too few blanks to be justified
            return rf"{{\Ragged {_inlines(inlines)}\par}}"
        case Paragraph(inlines):
            return _inlines(inlines)
        case Display(latex):
            return "\n".join(rf"\Display{{{piece.source}}}" for piece in latex_math.display(latex, LINE_EM))
        case Result():
            pieces = latex_math.display(result_formula(block), BOXED_EM)
            return "\n".join(rf"\Result{{{piece.source}}}" for piece in pieces)
        case Bullets(items):
            return "\\vskip-2pt\n".join(f"\\Bullet {_inlines(item)}\\par" for item in items)
        case Heading(inlines, 1, aside):
            return rf"\Heading{{{_inlines(inlines)}}}{{{escape(aside)}}}"
        case Heading(inlines):
            return rf"\Subheading{{{_inlines(inlines)}}}"
        case Table():
            return "\n".join(starmap(_table, strips(block)))
        case Picture(figure, caption, decimal):
            drawing = figures.to_latex(figure, lambda label: _inlines(Markup(decimal).inlines(label)))
            return rf"\Centred{{{drawing}}}" + rf"\Caption{{{_inlines(caption)}}}" * bool(caption)
        case Title():
            return _title(block)
        case Room(millimetres):
            return rf"\Room{{{millimetres}}}"
        case AnswerBox():
            return _answer_box(block)
        case Note(blocks, tone):
            colour = ",".join(f"{level / 255:.2f}" for level in TONES[tone])
            inner = "\\par\n".join(map(_block, blocks))
            size = r"\footnotesize " * (tone == "plain")
            return rf"\Note{{{colour}}}{{{size}{inner}}}"
        case PageBreak():
            return r"\TurnPage"
        case Item():
            return _blocks((block,))


def _inlines(inlines: Inlines) -> str:
    return "".join(map(_inline, inlines))


def _inline(inline: Inline) -> str:
    match inline:
        case Text():
            return escape(inline.text)
        case Math():
            return _maths(inline.latex)
        case Code(text):
            return rf"\texttt{{{escape(text)}}}"
        case Strong(inlines):
            return rf"\textbf{{{_inlines(inlines)}}}"
        case Emphasis(inlines):
            return rf"\emph{{{_inlines(inlines)}}}"


@lru_cache(maxsize=10_000)
def _maths(latex: str) -> str:
    return "\\allowbreak\n".join(
        rf"\Fit{{\linewidth-2em}}{{${source}$}}" if width > 0.8 * LINE_EM else f"${source}$"
        for source, width in latex_math.inline(latex, LINE_EM)
    )


def _title(title: Title) -> str:
    sized = [(r"\large", title.subtitle), (r"\LARGE\bfseries", title.title), ("", title.details)]
    lines = [rf"{{\centering{size} {escape(text)}\par}}" for size, text in sized if text]
    fields = [
        rf"\Field{{{share - 0.02:.2f}\linewidth}}{{\textbf{{{escape(name)}}} "
        + (escape(value) or r"\hrulefill\null")
        + "}"
        for (name, value), share in zip(title.fields, field_shares(title), strict=True)
    ]
    return "\n".join(lines) + (
        "\n\\vskip14pt\\noindent" + "\\hfill\n".join(fields) + r"\par\vskip4pt"
    ) * bool(fields)


def _answer_box(box: AnswerBox) -> str:
    if box.prose:
        return r"\hrule height 0pt"
    shape = box_shape(box)
    cell = rf"\AnswerCell{{{shape.width:.1f}mm}}{{{shape.height:g}mm}}"
    rows = "".join(rf"\hbox{{{cell * count}}}" for count in shape.rows)
    label = _inlines(box.label)
    above, beside = (label + "\\Stay\n", "") if shape.label_above else ("", label)
    return rf"{above}\AnswerBox{{{escape(box.question)}}}{{{beside}}}{{{rows}}}"


def _table(table: Table, shape: TableShape) -> str:
    grid, ruled = table.style == "grid", table.style in ("ruled", "staggered")
    columns = "|" * grid + "".join(
        _column(side, width, wraps, shape.fixed) + "|" * (grid or j in table.lines_after_columns)
        for j, (side, width, wraps) in enumerate(zip(table.align, shape.widths, shape.wraps, strict=True), 1)
    )
    edge = r"\noalign{\hrule height 0.8pt}" if ruled else r"\hline" * grid
    head = edge + (_table_row(table.header, shape.head_pitch) + r"\hline" if table.header else "")
    rows = _table_rows(table, shape)
    setup = rf"\tabcolsep={PADDING}em\def\arraystretch{{0}}"
    if not shape.long:
        return f"\\Centred{{{setup}\\begin{{tabular}}{{{columns}}}{head}\n{rows}{edge}\\end{{tabular}}}}"
    size = 10.95 * shape.scale
    return (
        rf"{{\fontsize{{{size:.2f}}}{{{1.24 * size:.2f}}}\selectfont{setup}\begin{{longtable}}{{{columns}}}"
        + f"{head}\\endhead{edge}\\endfoot\n{rows}\\end{{longtable}}}}".replace(
            r"\noalign{\hrule height 0.8pt}", r"\hline"
        )
    )


def _column(side: str, width: float, wraps: bool, fixed: bool) -> str:
    if wraps:
        return rf">{{\Ragged}}p{{{width:.2f}em}}"
    return rf"w{{{side}}}{{{width:.2f}em}}" if fixed else side


def _table_rows(table: Table, shape: TableShape) -> str:
    staggered = table.style == "staggered"
    lines = [
        _table_row(row, shape.pitch, staggered, shape.wraps)
        + r"\hline" * (i < len(table.rows) and (table.style == "grid" or i in table.lines_after_rows))
        for i, row in enumerate(table.rows, 1)
    ]
    margin = [_table_row([Cell()] * len(table.align), shape.pitch / 2 + 0.15)] * staggered
    return "\n".join([*margin, *lines, *margin]) + "\n"


def _table_row(cells: Sequence[Cell], pitch: float, flat: bool = False, wraps: Sequence[bool] = ()) -> str:
    sources = []
    for j, cell in enumerate(cells):
        source = _inlines(cell.inlines)
        if cell.highlighted:
            source = rf"\Shaded{{{source}}}"
        if wraps and wraps[j]:
            source = rf"\leavevmode {source}\rule[-0.5em]{{0pt}}{{0pt}}"
        sources.append(rf"\smash{{{source}}}" if flat and source else source)
    strut = rf"\rule[{0.25 - pitch / 2:.2f}em]{{0pt}}{{{pitch:.2f}em}}"
    return strut + " & ".join(sources) + r"\tabularnewline"
