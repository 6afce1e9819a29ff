"""The package as a whole: what it installs, what it exports, and what imports what."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xl_mrs

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
LAYERS = [
    {"wording", "errors", "files", "checkup", "progress"},
    {"data"},
    {"lp"},
    {"dea"},
    {"results"},
    {"analyses"},
    {"reading"},
    {"formulas", "report"},
    {"excel", "calc"},
    {"cli"},
]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(project):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", "dist", ".", cwd=project)
    return next(project.glob("dist/*.whl"))


def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Test"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *step, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_it_runs_outside_the_checkout(tmp_path, source):
    project, site = tmp_path / "project", tmp_path / "site"
    for folder in ("xl_mrs", "vba", "workbook_templates"):
        shutil.copytree(ROOT / folder, project / folder)
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, project)
    run(*PIP, "install", *OFFLINE, "--target", site, source(project))
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    home = run(sys.executable, "-c", "import xl_mrs; print(xl_mrs.__path__[0])", **elsewhere)
    assert Path(home.strip()) == site / "xl_mrs"
    assert (site / "xl_mrs" / "py.typed").exists()

    def command(*arguments):
        return run(shutil.which("xl-mrs", path=site / "bin"), *arguments, **elsewhere).splitlines()

    copy, *_ = command("template", "paper_example", "--no-open")
    units = json.loads("".join(command("solve", copy, "--format", "json", "--solver", "cbc")))["units"]
    assert units[5]["mrs"] == ["DMU2", "DMU3", "DMU4"]
    command("report", copy, "-o", "report.xlsx")
    command("install", "--to", "built")
    command("install", "--calc", "--to", "built")
    assert (tmp_path / "report.xlsx").exists()
    assert {path.suffix for path in (tmp_path / "built").iterdir()} == {".xlam", ".oxt"}


def test_every_public_name_resolves():
    assert [getattr(xl_mrs, name).__name__ for name in dir(xl_mrs)] == sorted(xl_mrs.__all__)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_down_only():
    level = {name: height for height, names in enumerate(LAYERS) for name in names}
    homes = {"xlwings": "excel", "pulp": "lp/solvers", "highspy": "lp/solvers"}
    for path in (ROOT / "xl_mrs").glob("*/**/*.py"):
        place = path.relative_to(ROOT / "xl_mrs")
        for package, *inner in imports(path):
            assert place.is_relative_to(homes.get(package, ".")), (place, package)
            if package == "xl_mrs" and inner and inner[0] in level and inner[0] != place.parts[0]:
                assert level[inner[0]] < level[place.parts[0]], (place, inner)


@pytest.mark.parametrize(
    ("code", "allowed"),
    [
        ("import xl_mrs, xl_mrs.cli", set()),
        ("import xl_mrs.formulas", {"numpy"}),
        ("import xl_mrs; xl_mrs.analyze(xl_mrs.Table([1, 2], [1, 1]))[2].mrs", {"numpy"}),
    ],
)
def test_nothing_heavy_is_imported_before_it_is_needed(code, allowed):
    loaded = run(sys.executable, "-c", f"{code}; import sys; print(*sys.modules)", cwd=ROOT).split()
    heavy = {"numpy", "highspy", "pulp", "openpyxl", "xlsxwriter", "xlwings", "pyopenvba", "tqdm", "tabulate"}
    assert heavy & set(loaded) <= allowed
