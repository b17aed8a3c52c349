import doctest
import re

import formualizer
import pictures
import pytest
import regenerate
from support.reference import ROOT

import xlfuncs
from xlfuncs import udfs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLES = sorted(
    {found for page in PAGES for found in re.findall(r"`(=[A-Z_]+\(.*?\))` gives (.*?)\.\s", page.read_text("utf-8"))}
)


def test_the_reference_pages_are_current():
    for name, page in regenerate.PAGES.items():
        assert (ROOT / "docs" / name).read_text("utf-8") == page()
    assert {formula[1:].partition("(")[0] for formula, _ in EXAMPLES} == set(udfs.__all__)


@pytest.mark.parametrize(("formula", "gives"), EXAMPLES)
def test_examples_as_typed(formula, gives):
    name, answers = formula[1:].partition("(")[0], []
    book = formualizer.Workbook()
    book.add_sheet("Sheet")
    book.register_function(name, lambda *arguments: answers.append(getattr(udfs, name)(*arguments)))
    book.set_formula("Sheet", 1, 1, formula)
    book.evaluate_all()
    shown = gives.split()[-1]
    cells = answers[0][-1] if "table" in gives else answers[:1]
    assert shown in [f"{cell:.{len(shown.partition('.')[2])}f}" if isinstance(cell, float) else cell for cell in cells]


def test_the_python_page_runs_and_names_everything_public():
    page = ROOT / "docs" / "python.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed
    assert [name for name in xlfuncs.__all__ if f"`{name}" not in page.read_text("utf-8")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, heading in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
        if heading:
            text = (page.parent / target).read_text("utf-8").lower()
            assert f"# {heading.replace('-', ' ')}\n" in text.replace("-", " ").replace("'", "")


def test_the_pages_link_exactly_the_pictures_that_the_tool_draws():
    linked = {
        (page.parent / target).resolve()
        for page in PAGES
        for target in re.findall(r"!\[[^\]]*\]\(([^)]+)\)", page.read_text("utf-8"))
    }
    folder = ROOT / "docs" / "images"
    assert linked == {folder / f"{name}.png" for name in pictures.PICTURES} == set(folder.iterdir())
