"""What VBA can ask of Python. `udfs.py` serves these calls on Windows, and `mac.py` on macOS."""

import shutil
import tempfile
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from xl_mrs.errors import MrsError
from xl_mrs.excel import packets
from xl_mrs.excel.steps import JobContext, Step, encoded, message
from xl_mrs.formulas import cache, evaluate
from xl_mrs.formulas.blocks import Block
from xl_mrs.formulas.sliding import Caller
from xl_mrs.lp.threads import release_highs

UNKNOWN_TOKEN = -1

_jobs: list["Job"] = []  # at most one, since the buttons wait for it


def keep_table(packet: packets.Packet | None) -> str:
    """Keep a formula's first argument, and return the token that stands for it."""
    return cache.keep(packets.argument(packet))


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
        *map(packets.argument, others),
        array_text_limit=packets.LONGEST_IN_ARRAY,
        block=Block(block[0], int(block[1]), int(block[2])) if block else None,
        caller=Caller(*caller) if caller else None,
    )
    return packets.answer(cells)


def start_job(request: Sequence[Any]) -> str:
    """Start a button's work, in place of any that is still going on."""
    finish_job(None)
    _jobs.append(Job(request, Path(tempfile.mkdtemp(prefix="xl_mrs-"))))
    return ""


def poll_job(seconds: float) -> str:
    """The job's steps or, if it is not done within `seconds`, its status."""
    if not _jobs:
        return encoded([message("warn", "Python ended in the middle of the work. Your workbook is as it was.")])
    return _jobs[-1].poll(seconds)


def finish_job(unused: None) -> str:
    """Stop the job if it is still at work, and remove its files."""
    while _jobs:
        _jobs.pop().finish()
    return ""


CALLS: dict[str, Callable[..., object]] = {
    call.__name__: call for call in (keep_table, formula, start_job, poll_job, finish_job)
}


class _Stopped(BaseException):
    """Excel no longer wants the answer."""


class Job:
    """Starts at once. The request is an action's name, then its arguments. The job owns `folder`."""

    def __init__(self, request: Sequence[Any], folder: Path) -> None:
        self._folder = folder
        self._steps: list[Step] = [("status", "MRS: starting")]
        self._done = threading.Event()
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._run, args=request, name="xl-mrs job", daemon=True)
        self._thread.start()

    def poll(self, seconds: float) -> str:
        """The steps for Excel to take or, if there are none within `seconds`, the status."""
        self._done.wait(seconds)
        return encoded(self._steps)

    def finish(self) -> None:
        """Stop the work at its next report of progress, and remove its files."""
        self._finished.set()
        if self._done.is_set():
            self._thread.join()

    def _run(self, action: str, *arguments: Any) -> None:
        try:
            from xl_mrs.excel.actions import ACTIONS

            self._steps = ACTIONS[action](JobContext(self._folder, self._show), *arguments)
        except _Stopped:
            pass
        except MrsError as error:
            cells = [problem.cell for problem in error.problems if problem.cell]
            self._steps = [*(("select", cell) for cell in cells[:1]), message("warn", str(error))]
        except Exception as error:  # Excel is waiting, and has no other way to hear of a fault
            fault = f"xl-mrs failed ({type(error).__name__}: {error})."
            self._steps = [message("warn", fault, 'Run "xl-mrs doctor" in a terminal. If that passes, report this.')]
        release_highs()
        self._done.set()
        self._finished.wait()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _show(self, text: str) -> None:
        if self._finished.is_set():
            raise _Stopped
        self._steps = [("status", f"MRS: {text} (Esc stops)")]
