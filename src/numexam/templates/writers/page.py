"""The page that both PDF writers share: its measures, and what may not be parted at its foot."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from textwrap import shorten

from numexam.messages import catalogue
from numexam.templates.document import (
    AnswerBox,
    Block,
    Blocks,
    Bullets,
    Code,
    Display,
    Document,
    Emphasis,
    Heading,
    Inlines,
    Item,
    Math,
    Note,
    PageBreak,
    Paragraph,
    Result,
    Room,
    Strong,
    Table,
    Text,
    Title,
    plain_text,
)
from numexam.templates.equations import metrics
from numexam.templates.equations.parser import parse_inline
from numexam.templates.markup import as_formula

TEXT_MM = 166  # on A4 and Letter alike, so that lines break alike
INDENT_MM = 8
MM_PER_EM = 3.865
LINE_EM = (TEXT_MM - INDENT_MM) / MM_PER_EM - 0.4
BOXED_EM = LINE_EM - 1.5
_ZEROED = str.maketrans("123456789", "0" * 9)  # digits are equally wide
LONG_WORD = 24  # letters; a longer word may break anywhere
TONES = {
    "plain": (170, 170, 170),
    "waiting": (90, 110, 150),
    "good": (38, 128, 72),
    "mixed": (196, 136, 20),
    "bad": (182, 48, 44),
}


@dataclass(frozen=True, slots=True)
class Placed:
    block: Block
    stays: bool  # on the page of the next block
    indented: bool = False
    label: str = ""  # hangs in the indent


def flow(blocks: Blocks) -> list[Placed]:
    """The blocks one after the other, with lettered parts unpacked."""
    flat = list(_unpacked(blocks))
    following = [block for block, *_ in flat[1:]]
    return [
        Placed(block, before_question or _stays_with(block, after), indented, label)
        for (block, before_question, indented, label), after in zip(flat, [*following, None], strict=False)
    ]


def _unpacked(blocks: Blocks) -> Iterator[tuple[Block, bool, bool, str]]:
    for i, block in enumerate(blocks):
        if not isinstance(block, Item):
            yield block, _before_question(blocks, i), False, ""
            continue
        inner = block.blocks
        if not inner or not isinstance(inner[0], Paragraph):
            inner = (Paragraph(()), *inner)
        # A question stays whole, with its room and box; in a key, it stays with the start of its working.
        staying = len(inner) - 1 if _asks(block) else min(1, len(inner) - 1)
        for j, child in enumerate(inner):
            yield child, j < staying, True, "" if j else block.label


def _asks(item: Item) -> bool:
    return any(isinstance(block, AnswerBox) for block in item.blocks)


def _before_question(blocks: Blocks, i: int) -> bool:
    """An exercise's statement stays with its first question."""
    for block in blocks[i + 1 :]:
        if isinstance(block, Item | Heading | PageBreak):
            return isinstance(block, Item) and _asks(block)
    return False


def _stays_with(block: Block, following: Block | None) -> bool:
    if following is None or isinstance(following, PageBreak | Heading):
        return isinstance(block, Heading) and isinstance(following, Heading)
    if isinstance(block, Heading | Room) or isinstance(following, Room | AnswerBox | Result):
        return True
    if isinstance(block, Paragraph):
        leads_in = not block.inlines or plain_text(block.inlines).endswith(":")
        return leads_in or isinstance(following, Display | Table | Bullets | Note)
    return False


def inline_size(inlines: Inlines) -> tuple[float, float]:
    """The width and height, in em, of the inlines on one line."""
    width, height = 0.0, 1.0
    for inline in inlines:
        match inline:
            case Text(text):
                size = metrics.text_width(text), 1.0
            case Code(text):
                size = 0.55 * len(text), 1.0
            case Math(latex):
                size = _formula_size(latex if "hspace" in latex else latex.translate(_ZEROED))
            case Strong(inner) | Emphasis(inner):
                inner_width, inner_height = inline_size(inner)
                size = 1.15 * inner_width, inner_height
        width, height = width + size[0], max(height, size[1])
    return width, height


@lru_cache(maxsize=20_000)
def _formula_size(latex: str) -> tuple[float, float]:
    row = parse_inline(latex)
    return metrics.width(row, "text"), metrics.height(row, "text")


@dataclass(frozen=True, slots=True)
class BoxShape:
    rows: tuple[int, ...]
    width: float  # of a cell, in mm
    height: float
    label_above: bool


def box_shape(box: AnswerBox) -> BoxShape:
    label = inline_size(box.label)[0] * MM_PER_EM
    above = label > 55
    room = TEXT_MM - INDENT_MM - 14 - (0 if above else label)
    if box.grid is None:
        return BoxShape(
            (1,), min(room, 62) if box.size == "short" else room, 26 if box.size == "tall" else 11, above
        )
    rows = box.grid
    if not box.nested:
        abreast = int(room // 19) if box.size == "short" else 1
        lines = -(-rows[0] // abreast)
        abreast = -(-rows[0] // lines)
        rows = tuple(min(abreast, rows[0] - start) for start in range(0, rows[0], abreast))
    widest = room if box.size != "short" else 34 if max(rows) <= 3 else 25
    return BoxShape(rows, min(room / max(rows), widest), 10, above)


def result_formula(result: Result) -> str:
    label = as_formula(result.label)
    return label + (r"\;" if label.endswith("}") else "") + result.latex


def folio_words(document: Document) -> list[str]:
    """What stands before, between and after the two numbers of "Page 1 of 2"."""
    return catalogue(document.language)["pages.folio"].format(page="\0", pages="\0").split("\0")


def running_title(document: Document) -> str:
    return shorten(document.title, 100, placeholder=" …")


def field_shares(title: Title) -> list[float]:
    """Of the line. The first field, the name, gets the most."""
    weights = [1.7 if i == 0 else 1.0 for i in range(len(title.fields))]
    return [weight / sum(weights) for weight in weights]
