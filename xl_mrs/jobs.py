"""A long piece of work in a thread of its own, so that a spreadsheet can show its progress and stop it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from xl_mrs.lp.threads import release_highs
from xl_mrs.progress import Listener

_Outcome = TypeVar("_Outcome")


class _Stopped(BaseException):
    """The host no longer wants the outcome. No `except Exception` in the work catches this."""


class Job(Generic[_Outcome]):
    """Starts at once. The work is given the job, to tell it how far it has come."""

    def __init__(self, work: Callable[["Job[_Outcome]"], _Outcome], tidy: Callable[[], object] = lambda: None) -> None:
        """`tidy` is called once the work has ended and the host has closed the job, in whichever order."""
        self.status = ""
        self.outcome: Future[_Outcome] = Future()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(work, tidy), name="xl-mrs job", daemon=True)
        self._thread.start()

    def say(self, status: str) -> None:
        """For the work: set the status. This is where the work ends, if the host has closed the job."""
        if self._closed.is_set():
            raise _Stopped
        self.status = status

    def listener(self, template: str) -> Listener:
        """For the work: a listener that says this, with `{done}`, `{total}` and `{percent}` filled in."""
        return lambda done, total: self.say(
            template.format(done=done, total=total, percent=100 * done // max(total, 1))
        )

    def ends_within(self, seconds: float) -> bool:
        """For the host: whether there is an `outcome` by then."""
        return bool(wait([self.outcome], seconds).done)

    def close(self) -> None:
        """For the host: let the job go. Work that is still going on stops at its next word of progress."""
        self._closed.set()
        if self.outcome.done():
            self._thread.join()

    def _run(self, work: Callable[["Job[_Outcome]"], _Outcome], tidy: Callable[[], object]) -> None:
        try:
            self.outcome.set_result(work(self))
        except BaseException as error:
            self.outcome.set_exception(error)
        release_highs()
        self._closed.wait()
        tidy()
