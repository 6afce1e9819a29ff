"""The docs say what the product does."""

import doctest
import re
from pathlib import Path

import pytest

from xl_mrs import Unit

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def text(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("page", ["docs/python.md", "docs/architecture.md"])
def test_the_python_examples_run(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert failed == 0 < tried


def test_each_attribute_of_a_unit_is_described():
    assert [name for name in dir(Unit) if not name.startswith("_") and f"`{name}`" not in text("docs/python.md")] == []


def test_the_quick_run_names_tests_that_exist():
    assert [path for path in text("tests/quick").split() if not (ROOT / path.partition("::")[0]).exists()] == []


def test_ci_runs_the_readmes_test_command():
    assert text(".ci/run").splitlines()[-1] in text("README.md").splitlines()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / (file or page.name)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_the_architecture_names_files_and_folders_that_exist():
    paths = re.findall(r"`([\w/]+(?:\.py|/))`", text("docs/architecture.md"))
    assert len(paths) > 30
    assert [
        path for path in paths if "NAME" not in path and not any((ROOT / at / path).exists() for at in ("", "xl_mrs"))
    ] == []
