"""Where a command's results, notes and progress go: to the terminal, a pipe or a file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click

import xl_mrs
from xl_mrs.cures import IN_PYTHON, OptionNames, for_host
from xl_mrs.errors import MrsError
from xl_mrs.files import check_writable, refuse_to_replace, write_whole

FORMS = ("table", "csv", "json")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

FLAGS: OptionNames = {option: f"--{option.replace('_', '-')}" for option in IN_PYTHON} | {
    "missing_zero": "--missing zero",
    "missing_drop": "--missing drop",
}
_BAR = "{l_bar}{bar}| {elapsed}, {remaining} left"


def chosen_form(form: str | None, output: Path | None, table: xl_mrs.Table) -> str:
    """The form of the results. Call it before the work, since it refuses a file that they must not go to."""
    if output is None:
        return form or "table"
    refuse_to_replace(table.origin.paths if table.origin else (), output)
    if (suffix := output.suffix.lower()) in _WORKBOOKS:
        raise MrsError(f'This command writes text, so "{output}" would not open. End the name in .csv, or use report.')
    if not _is_device(output):
        check_writable(output)
    return form or (suffix[1:] if suffix[1:] in FORMS else "table")


def most_names(output: Path | None) -> int:
    """How many names of a list the table form shows: fewer on a terminal than in a pipe or a file."""
    return 20 if output is None and sys.stdout.isatty() else 100


def write_results(pieces: Iterable[str], form: str, output: Path | None) -> None:
    """Write the text to the file, whole or not at all, or else to standard output."""
    if output is None:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
        return
    encoding = "utf-8-sig" if form == "csv" else "utf-8"  # without the mark, Excel garbles accents

    def write(path: Path) -> None:
        with path.open("w", encoding=encoding, errors="backslashreplace") as file:
            file.writelines(pieces)

    if _is_device(output):
        write(output)
    else:
        write_whole(output, write)


def _is_device(path: Path) -> bool:
    """Such as /dev/null or a named pipe, which must stay what it is."""
    return path.exists() and not path.is_file() and not path.is_dir()


def show_notes(notes: Iterable[str]) -> None:
    """Print the notes on standard error."""
    for note in notes:
        tell(f"Note: {for_host(note, FLAGS)}")


def tell(line: str) -> None:
    """Print a line on standard error. If that fails, there is nowhere left to say so."""
    with suppress(OSError):
        click.echo(line, err=True)


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[int, int], object] | None]:
    """Yield the function to call with the steps done and their total, or None where there is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=1, desc=doing, bar_format=_BAR, delay=0.5, leave=False, miniters=0) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show
