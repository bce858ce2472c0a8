"""A document as one self-contained HTML file. An exam is also the form for its answers."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from html import escape
from pathlib import Path

from numexam.messages import catalogue
from numexam.templates.document import AnswerSheet, Document
from numexam.templates.writers.html import fragment_css, html_fragment
from numexam.templates.writers.page import folio_words


@cache
def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def to_html(document: Document) -> str:
    script = _asset("form.js")
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
    margins = "".join(f"<span>{escape(text)}</span>" for text in (document.owner, document.variant))
    form = f"{_form_bar(document.sheet, document)}\n<script>{script}</script>" if document.sheet else ""
    return f"""<!DOCTYPE html>
<html lang="{escape(document.language)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(document.title)}</title>
<style>
{fragment_css()}{_asset("page.css")}{_printed_page(document)}
</style>
</head>
<body>
<div class="nx-margins">{margins}</div>
<main>
{html_fragment(document.blocks, language=document.language)}
</main>
{form}
</body>
</html>
"""


def _printed_page(document: Document) -> str:
    before, between, after = map(_css_string, folio_words(document))
    boxes = {
        "top-left": _css_string(document.owner),
        "top-right": _css_string(document.variant),
        "bottom-right": f"{before} counter(page) {between} counter(pages) {after}",
    }
    margins = " ".join(f"@{box} {{ content: {content}; font: 9pt serif; }}" for box, content in boxes.items())
    return f"@page {{ size: {document.paper}; margin: 22mm; {margins} }}"


def _css_string(text: str) -> str:
    return (
        '"' + "".join(sign if sign.isalnum() or sign == " " else f"\\{ord(sign):x} " for sign in text) + '"'
    )


def _form_bar(sheet: AnswerSheet, document: Document) -> str:
    def word(key: str) -> str:
        return escape(catalogue(document.language)[f"pages.form-{key}"])

    data = {"student": escape(sheet.student), "exam": escape(sheet.exam), "variant": escape(document.variant)}
    data |= {key: word(key) for key in ("progress", "saved", "not-kept")}
    attributes = " ".join(f'data-{name}="{value}"' for name, value in data.items())
    who = "" if sheet.student else f'<label>{word("student")} <input id="nx-student" type="text"></label>'
    return (
        f'<footer id="nx-form" {attributes}><p id="nx-status" role="status">{word("help")}</p>'
        f'<noscript>{word("no-script")}</noscript>{who}<span id="nx-progress"></span>'
        f'<button id="nx-save" type="button">{word("save")}</button></footer>'
    )
