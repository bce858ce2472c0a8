"""Blocks as HTML."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path
from typing import Literal, TypeAlias

from numexam.messages import DEFAULT_LANGUAGE, catalogue
from numexam.templates import figures
from numexam.templates.document import (
    AnswerBox,
    Block,
    Bullets,
    Cell,
    Code,
    Display,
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
    plain_text,
)
from numexam.templates.equations.parser import parse_display, standard_latex
from numexam.templates.writers import mathml
from numexam.templates.writers.page import BOXED_EM, LINE_EM, result_formula

MathOutput: TypeAlias = Literal["mathml", "mathjax"]
Images: TypeAlias = Literal["svg", "png"] | Callable[[figures.Figure], str]

_SIDES = {"l": "left", "c": "center", "r": "right"}
_LINE = "1px solid"


def html_fragment(
    blocks: Iterable[Block],
    math: MathOutput = "mathml",
    images: Images = "svg",
    language: str = DEFAULT_LANGUAGE,
) -> str:
    r"""With "mathml" it needs `fragment_css()`, and has no inline style, so a strict policy lets it pass.

    With "mathjax", for platforms that take no style sheet, maths is `\(…\)` and tables carry their styles.
    `images` is inline "svg", "png" as data addresses, or a function that gives a figure's address.
    """
    return _Writer(math, images, language).blocks(blocks)


def html_inlines(inlines: Inlines, math: MathOutput = "mathml") -> str:
    return _Writer(math).inlines(inlines)


@cache
def fragment_css() -> str:
    """The rules for fragments. All their classes begin with `nx-`, and colours follow the text's."""
    return Path(__file__).with_name("fragment.css").read_text(encoding="utf-8")


@dataclass(frozen=True)
class _Writer:
    math: MathOutput
    images: Images = "svg"
    language: str = DEFAULT_LANGUAGE

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(map(self.block, blocks))

    def block(self, block: Block) -> str:
        match block:
            case Paragraph(inlines):
                return f"<p>{self.inlines(inlines)}</p>"
            case Display(latex):
                return self.display(latex, boxed=False)
            case Result():
                return self.display(result_formula(block), boxed=True)
            case Bullets(items):
                return f"<ul>{''.join(f'<li>{self.inlines(item)}</li>' for item in items)}</ul>"
            case Heading(inlines, level, aside):
                beside = f' <span class="nx-aside">{escape(aside)}</span>' if aside else ""
                return f"<h{level + 1}><span>{self.inlines(inlines)}</span>{beside}</h{level + 1}>"
            case Table():
                return self.table(block)
            case Picture():
                return self.picture(block)
            case Title():
                return _title(block)
            case Item(label, blocks):
                return f'<div class="nx-item"><b>{escape(label)}</b><div>{self.blocks(blocks)}</div></div>'
            case Room(millimetres):
                return f'<div class="nx-room nx-room-{min(4, 1 + millimetres // 25)}"></div>'
            case AnswerBox():
                return self.answer_box(block)
            case Note(blocks, tone):
                return f'<div class="nx-note nx-{tone}">{self.blocks(blocks)}</div>'
            case PageBreak():
                return '<div class="nx-page-break"></div>'

    def inlines(self, inlines: Inlines) -> str:
        return "".join(map(self.inline, inlines))

    def inline(self, inline: Inline) -> str:
        match inline:
            case Text(text):
                return self.text(text)
            case Code(text):
                return f"<code>{self.text(text)}</code>"
            case Strong(inlines):
                return f"<strong>{self.inlines(inlines)}</strong>"
            case Emphasis(inlines):
                return f"<em>{self.inlines(inlines)}</em>"
            case Math(latex) if self.math == "mathjax":
                return rf"\({_for_mathjax(latex)}\)"
            case Math(latex):
                ((source, width),) = mathml.inline(latex, LINE_EM)
                unbroken = width > 15 and source.count("<wbr>") < width / 10
                return f'<span class="nx-long">{source}</span>' if unbroken else source

    def text(self, text: str) -> str:
        if self.math == "mathml":
            return escape(text)
        # MathJax looks for its delimiters within one run of text, so an element in between hides them.
        return escape(text).replace("\\", "<span>\\</span>").replace("$", "<span>$</span>")

    def display(self, latex: str, boxed: bool) -> str:
        room = BOXED_EM if boxed else LINE_EM
        if self.math == "mathjax":
            source = _for_mathjax(latex)
            return rf"<p>\[\boxed{{{source}}}\]</p>" if boxed else rf"<p>\[{source}\]</p>"
        source = "".join(piece.source for piece in mathml.display(latex, room))
        inner = f'<div class="nx-result">{source}</div>' if boxed else source
        return f'<div class="nx-scroll">{inner}</div>'

    def picture(self, picture: Picture) -> str:
        if self.images == "svg":
            image = figures.to_svg(picture.figure, picture.decimal)
        else:
            png = (
                ""
                if callable(self.images)
                else b64encode(figures.to_png(picture.figure, picture.decimal)).decode()
            )
            address = self.images(picture.figure) if callable(self.images) else f"data:image/png;base64,{png}"
            image = f'<img src="{escape(address)}" alt="{escape(plain_text(picture.caption))}" width="480">'
        caption = f"<figcaption>{self.inlines(picture.caption)}</figcaption>" if picture.caption else ""
        return f'<figure class="nx-figure">{image}{caption}</figure>'

    def table(self, table: Table) -> str:
        head = self.row(table, table.header, 0) if table.header else ""
        body = "".join(self.row(table, row, i) for i, row in enumerate(table.rows, 1))
        style = ' style="border-collapse:collapse;margin:0.8em auto"' * (self.math == "mathjax")
        rows = (f"<thead>{head}</thead>" if head else "") + f"<tbody>{body}</tbody>"
        return f'<div class="nx-scroll"><table class="nx-table nx-{table.style}"{style}>{rows}</table></div>'

    def row(self, table: Table, cells: tuple[Cell, ...], number: int) -> str:
        """The header is row 0."""
        tag = "td" if number else "th"
        line_below = not number or number in table.lines_after_rows or table.style == "grid"
        written = []
        for j, cell in enumerate(cells):
            line_after = j + 1 in table.lines_after_columns or table.style == "grid"
            if self.math == "mathjax":
                styles = [f"padding:0.15em 0.6em;text-align:{_SIDES[table.align[j]]}"]
                styles += [f"border-bottom:{_LINE}"] * line_below + [f"border-right:{_LINE}"] * line_after
                looks = f'style="{";".join(styles)}"'
            else:
                looks = f'class="nx-{table.align[j]}{" nx-bottom" * line_below}{" nx-right" * line_after}"'
            content = self.inlines(cell.inlines)
            written.append(
                f"<{tag} {looks}>{f'<mark>{content}</mark>' if cell.highlighted else content}</{tag}>"
            )
        return f"<tr>{''.join(written)}</tr>"

    def answer_box(self, box: AnswerBox) -> str:
        def field(key: str, **place: int) -> str:
            name = catalogue(self.language)[f"pages.{key}"].format(question=box.question, **place)
            common = f'aria-label="{escape(name)}" autocomplete="off"'
            if box.prose:
                return f'<textarea rows="6" {common}></textarea>'
            return f'<input type="text" {common} autocapitalize="off" autocorrect="off" spellcheck="false">'

        key = "form-cell" if box.nested else "form-entry"
        rows = [
            "".join(field(key, row=i, column=j + 1) for j in range(count))
            for i, count in enumerate(box.grid or (), 1)
        ] or [field("form-answer")]
        shape = "free" if box.grid is None else "rows" if box.nested else "list"
        fields = "".join(f'<div class="nx-fields">{row}</div>' for row in rows)
        return (
            f'<div class="nx-answer nx-{box.size} nx-{shape}" data-question="{escape(box.question)}" '
            f'data-shape="{shape}"><span class="nx-label">{self.inlines(box.label)}</span>'
            f'<div class="nx-cells">{fields}</div>'
            f'<span class="nx-question">{escape(box.question)}</span></div>'
        )


def _for_mathjax(latex: str) -> str:
    """The source itself, once it is known to hold nothing but maths."""
    rows = parse_display(latex)
    name = "aligned" if any(len(row) > 1 for row in rows) else "gathered" if len(rows) > 1 else ""
    source = " ".join(standard_latex(latex).split())
    return escape(rf"\begin{{{name}}}{{}}{source}\end{{{name}}}" if name else source)


def _title(title: Title) -> str:
    lines = [("p", title.subtitle), ("h1", title.title), ("p", title.details)]
    head = "".join(f"<{tag}>{escape(text)}</{tag}>" for tag, text in lines if text)
    fields = "".join(
        f"<span><b>{escape(name)}</b> {escape(value)}</span>" for name, value in title.fields if value
    )
    return f'<header class="nx-title">{head}<div>{fields}</div></header>'
