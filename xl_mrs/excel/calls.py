"""What VBA can ask of Python. `udfs.py` serves these calls on Windows, and `mac.py` on macOS."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from xl_mrs.errors import MrsError
from xl_mrs.excel import exchange
from xl_mrs.excel.exchange import ON_THE_RIBBON, JobContext, Packet, Step, encoded, message
from xl_mrs.formulas import cache, evaluate
from xl_mrs.formulas.caller import Block, Caller
from xl_mrs.jobs import Job

UNKNOWN_TOKEN = -1

_jobs: list[Job[list[Step]]] = []  # at most one, since the buttons wait for it


def keep_table(packet: Packet | None) -> str:
    """Keep a formula's first argument, and return the token that stands for it."""
    return cache.hand_over(exchange.argument(packet))


def formula(
    name: str, block: tuple[str, float, float] | None, given: Sequence[Any], caller: Sequence[str] | None = None
) -> list[list[object]] | int:
    """The cells of a worksheet function, whose arguments are its table's token and then packets.

    `block` is the formula, height and width of the array that calls, if that cannot grow. `caller` is the calling
    cell's formula, then those above it and to its left.
    """
    token, *others = given
    if not cache.knows(token):
        return UNKNOWN_TOKEN
    cells = evaluate(
        name,
        cache.recall(token),
        *map(exchange.argument, others),
        array_text_limit=exchange.LONGEST_IN_ARRAY,
        block=Block(block[0], int(block[1]), int(block[2])) if block else None,
        caller=Caller(*caller) if caller else None,
    )
    return exchange.answer(cells)


def start_job(request: Sequence[Any]) -> str:
    """Start a button's work, in place of any that is still going on."""
    finish_job(None)
    folder = Path(tempfile.mkdtemp(prefix="xl_mrs-"))
    _jobs.append(Job(partial(_act, request, folder), tidy=partial(shutil.rmtree, folder, ignore_errors=True)))
    return ""


def poll_job(seconds: float) -> str:
    """The job's steps or, if it is not done within `seconds`, its status."""
    if not _jobs:
        return encoded([message("warn", "Python ended in the middle of the work. Your workbook is as it was.")])
    job = _jobs[-1]
    if job.ends_within(seconds):
        return encoded(job.outcome.result())
    return encoded([("status", f"MRS: {job.status} (Esc stops)" if job.status else "MRS: starting")])


def finish_job(unused: None) -> str:
    """Stop the job if it is still at work, and remove its files."""
    while _jobs:
        _jobs.pop().close()
    return ""


def _act(request: Sequence[Any], folder: Path, job: Job[list[Step]]) -> list[Step]:
    """The steps of a button. The request is its action's name, then the arguments."""
    try:
        from xl_mrs.excel.actions import ACTIONS

        action, *arguments = request
        return ACTIONS[action](JobContext(folder, job), *arguments)
    except MrsError as error:
        cells = [problem.cell for problem in error.problems if problem.cell]
        return [*(("select", cell) for cell in cells[:1]), message("warn", error.worded(ON_THE_RIBBON))]
    except Exception as error:  # Excel is waiting, and has no other way to hear of a fault
        fault = f"xl-mrs failed ({type(error).__name__}: {error})."
        return [message("warn", fault, 'Run "xl-mrs doctor" in a terminal. If that passes, report this.')]


CALLS: dict[str, Callable[..., object]] = {
    call.__name__: call for call in (keep_table, formula, start_job, poll_job, finish_job)
}
