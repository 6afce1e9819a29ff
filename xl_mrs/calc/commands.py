"""What the menu's commands do in the worker. A long one runs in a thread, so that Calc can show its progress."""

import secrets
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from xl_mrs.analyses.catalog import ANALYSES
from xl_mrs.analyses.solve import analyze
from xl_mrs.calc.menu import REPORT
from xl_mrs.cures import OptionNames
from xl_mrs.errors import MrsError
from xl_mrs.formulas.arguments import Given, limits_text, option_value
from xl_mrs.jobs import Job
from xl_mrs.reading import marking, table_from_grid
from xl_mrs.reading.grid import Grid

IN_THE_MENU: OptionNames = {
    "missing_zero": "More > Count missing values as 0",
    "missing_drop": "More > Leave out units with missing values",
    "transposed": "More > Units are in columns",
    "exclude": "More > Leave out",
    "period": "MRS > Mark as > Periods",
    "group": "MRS > Mark as > Groups",
    "links": "MRS > Mark as > Links",
}
_NUMBERING = " ({})"


class DialogValues(NamedTuple):
    """What a command's dialogs hold, in the order in which `bridge/menu.py` sends it."""

    command: str
    workbook: str
    data: Grid
    model: str = ""
    inputs: str = ""
    outputs: str = ""
    options: Sequence[tuple[str, str]] = ()
    limits: Given = ""
    exclude: str = ""
    missing: str | None = None
    transposed: bool = False


_jobs: dict[str, Job[str]] = {}


def start(*request: Any) -> str:
    """Start writing a report or an analysis, and return the job's name."""
    name = secrets.token_hex(8)
    _jobs[name] = Job(partial(_write, DialogValues(*request)))
    return name


def poll(name: str, seconds: float) -> tuple[str, str | None]:
    """The job's status, and the path of its file if that is written within `seconds`. Raises what the job raised."""
    if name not in _jobs:
        raise MrsError("Python ended in the middle of the work. Try again.")
    job = _jobs[name]
    if not job.ends_within(seconds):
        return job.status or "Starting", None
    stop(name)
    return job.status, job.outcome.result()


def stop(name: str) -> None:
    """End the job at its next report of progress. It then leaves no file."""
    if job := _jobs.pop(name, None):
        job.close()


def mark(data: Grid, key: str, areas: Sequence[marking.Selection]) -> tuple[dict[str, str], list[str]]:
    """The new text of each header cell over the selected areas, and what to tell the user."""
    return marking.marked_headers(data, marking.BY_KEY[key], areas)


def _write(request: DialogValues, job: Job[str]) -> str:
    """Write the workbook beside the user's, under a name that is still free, and return its path."""
    from xl_mrs.report.workbook import render, render_analysis  # formulas never need these

    table = table_from_grid(
        request.data,
        inputs=request.inputs,
        outputs=request.outputs,
        exclude=request.exclude,
        missing=request.missing,
        transposed=request.transposed,
    )
    model, source = f"{request.model}; {limits_text(request.limits)}", Path(request.workbook)
    title = REPORT if request.command == REPORT else ANALYSES[request.command].title
    path = source.with_name(f"{source.stem} MRS {title}.xlsx")
    if request.command == REPORT:
        result = analyze(table, model, progress=job.listener("Solving: {percent}%"))
        written = render(result, path, numbering=_NUMBERING, progress=job.listener("Writing the report: {percent}%"))
    else:
        analysis, typed = ANALYSES[request.command], dict(request.options)
        options = {each.name: option_value(each, typed.get(each.name), each.name) for each in analysis.options}
        found = analysis.run(table, model, **options, progress=job.listener(title + ": {percent}%"))
        written = render_analysis(found, path, numbering=_NUMBERING)
    try:
        job.say("Done: 100%")  # the last chance to stop
    except BaseException:
        written.unlink()
        raise
    return str(written)
