"""Writes catalogue.md from the kinds. Run `python docs/make_catalogue.py` after changing one."""

import inspect
import json
from collections.abc import Iterator
from pathlib import Path

import numexam
from numexam.generator import givens
from numexam.generator.kind import Kind
from numexam.generator.registry import TOPICS, find_kind, kind_ids
from numexam.grader.parts import parts_of
from numexam.templates.feedback import topic_title
from numexam.web import forms

PAGE = Path(__file__).with_name("catalogue.md")
LINE_LENGTH = 110  # ruff checks the layout of the examples too
INTRODUCTION = f"""\
# Catalogue

Every kind of exercise, with its givens, parts and named mistakes. `python docs/make_catalogue.py` writes this
page from the code.

- A value is a number, or text in [calculator syntax](typing-answers.md) such as `"pi/3"`. Decimals are exact.
- Formulas are in `x` unless said. Coefficients run from the lowest index, and iterates leave out the start.
- A given marked `?` is optional. A part that needs it is left out without it.
- A *setting* may be fixed in an [exam file](exam-file.md) while the rest is drawn.
- A `tableau` is a name, or a table with `A` and `b`, and perhaps `c` and `b_hat`.
- Every kind takes `answer_digits`, the significant digits to ask for: 4 to 15.
- Givens hold at most {givens.MOST_POINTS} points, {givens.MOST_ROWS} rows, {givens.MOST_STEPS:,} steps, \
{givens.MOST_VARIABLES} variables and {givens.LONGEST_FORMULA} symbols in a formula. Where a kind has another
  limit, its error says so.
"""


def _code(names: Iterator[str] | list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _given_rows(kind: type[Kind]) -> Iterator[str]:
    required = kind.given_names()
    for field in forms.fields(kind):
        if field.name in required and field.name not in Kind.model_fields:
            choices = [choice for choice in field.choices if choice != forms.OWN_TABLEAU]
            sentences = [f"{field.label}{f': {_code(choices)}' if choices else ''}.", field.hint]
            sentences += ["True or false."] * (field.control == "tick")
            sentences += ["A setting."] * (field.name in kind.settings)
            meaning = " ".join(filter(None, sentences)).replace("|", r"\|")
            yield f"| `{field.name}`{'' if required[field.name] else '?'} | {meaning} |"


def _part_rows(kind: type[Kind]) -> Iterator[str]:
    for name, part in parts_of(kind).items():
        yield f"| `{name}` | {_code(list(dict.fromkeys(mistake.id for mistake in part.mistakes)))} |"


def _example(kind_id: str) -> str:
    """The shortest of a few drawn variants."""
    drawn = (numexam.generate(kind_id, seed, "easy").given for seed in range(3))
    given = min(drawn, key=lambda given: len(json.dumps(given)))
    entries = [
        f'"{name}": {value if isinstance(value, bool) else json.dumps(value)}'
        for name, value in given.items()
    ]
    call = f'numexam.solve("{kind_id}", {{{", ".join(entries)}}})'
    if len(call) <= LINE_LENGTH:
        return call
    lines = "".join(f"        {entry},\n" for entry in entries)
    return f'numexam.solve(\n    "{kind_id}",\n    {{\n{lines}    }},\n)'


def _section(kind_id: str, title: str) -> str:
    kind = find_kind(kind_id)
    blocks = [
        f"### {kind_id}",
        f"**{title}.** {inspect.cleandoc(kind.__doc__ or '').partition(chr(10) * 2)[0]}",
        "\n".join(["| Given | Meaning |", "|---|---|", *_given_rows(kind)]),
        "\n".join(["| Part | Named mistakes |", "|---|---|", *_part_rows(kind)]),
        f"```python\n{_example(kind_id)}\n```",
    ]
    return "\n\n".join(blocks)


def catalogue() -> str:
    titles = {kind.id: kind.title for kind in numexam.kinds()}
    index = [
        f"| `{topic}` | {', '.join(f'[{kind}](#{kind})' for kind in kind_ids(topic))} |" for topic in TOPICS
    ]
    blocks = [INTRODUCTION.strip(), "\n".join(["| Topic | Kinds |", "|---|---|", *index])]
    for topic in TOPICS:
        blocks += [f"## {topic_title(topic)}", *(_section(kind, titles[kind]) for kind in kind_ids(topic))]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(catalogue(), encoding="utf-8", newline="\n")
