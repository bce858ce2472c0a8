"""Cutting PDFs apart and joining them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from hashlib import sha256
from io import BytesIO
from typing import TYPE_CHECKING

from numexam.errors import InputError

if TYPE_CHECKING:
    from pikepdf import Object, Pdf


def split(pdf: bytes, parts: Sequence[tuple[int, str]]) -> list[bytes]:
    """One PDF for each (page count, title). Each holds its own pages and the fonts, and nothing else."""
    from pikepdf import Pdf, StreamDecodeLevel

    files = []
    with Pdf.open(BytesIO(pdf), inherit_page_attributes=True) as whole:
        pages = iter(list(whole.pages))
        for count, title in parts:
            with Pdf.new() as part:
                _set_pages(part, [part.copy_foreign(next(pages).obj) for _ in range(count)])
                part.docinfo["/Title"] = title
                part.save(
                    file := BytesIO(),
                    min_version=whole.pdf_version,
                    stream_decode_level=StreamDecodeLevel.none,
                    deterministic_id=True,
                )
            files.append(file.getvalue())
    return files


def merge_for_print(pdfs: Iterable[bytes]) -> bytes:
    """All in one file, each starting on a fresh sheet when printed on both sides."""
    from pikepdf import Dictionary, Name, Pdf, PdfError, StreamDecodeLevel

    with ExitStack() as stack:
        merged = stack.enter_context(Pdf.new())
        pages: list[Object] = []
        for number, data in enumerate(pdfs, 1):
            try:
                pdf = stack.enter_context(Pdf.open(BytesIO(data), inherit_page_attributes=True))
            except PdfError:
                raise InputError(f"File {number} of those to print is not a readable PDF.") from None
            pages += [merged.copy_foreign(page.obj) for page in pdf.pages]
            if len(pages) % 2:
                blank = Dictionary(Type=Name.Page, MediaBox=pages[-1].MediaBox, Resources=Dictionary())
                pages.append(merged.make_indirect(blank))
        _set_pages(merged, pages)
        _share_fonts(merged)
        merged.save(
            file := BytesIO(),
            min_version="1.7",
            stream_decode_level=StreamDecodeLevel.none,
            deterministic_id=True,
        )
    return file.getvalue()


def _set_pages(pdf: Pdf, pages: Sequence[Object]) -> None:
    """Fills a new PDF, five times as fast as `Pdf.pages.extend`."""
    from pikepdf import Array

    tree = pdf.Root.Pages
    tree.Kids, tree.Count = Array(pages), len(pages)
    for page in pages:
        page.Parent = tree


def _share_fonts(pdf: Pdf) -> None:
    """The papers of one TeX run each hold the same fonts, which make up most of their size."""
    from pikepdf import Dictionary

    first: dict[bytes, Object] = {}
    for each in pdf.objects:
        if isinstance(each, Dictionary) and (font := each.get("/FontFile")) is not None:
            each["/FontFile"] = first.setdefault(sha256(font.read_raw_bytes()).digest(), font)
