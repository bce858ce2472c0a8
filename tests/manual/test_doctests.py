"""The Python examples in the manual and in docstrings."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "src"


def with_examples(paths):
    return [path for path in sorted(paths) if ">>> " in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize(
    "page", with_examples([*ROOT.glob("docs/*.md"), ROOT / "README.md"]), ids=lambda p: p.name
)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(
        str(page), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS
    )
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("path", with_examples(SOURCE.rglob("*.py")), ids=lambda path: path.stem)
def test_docstrings(path):
    name = ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")
    result = doctest.testmod(import_module(name))
    assert result.attempted
    assert not result.failed
