"""Telling a caller how far a long run has come. The caller stops the run by raising an exception."""

from collections.abc import Callable

from xl_mrs.errors import MrsError

Listener = Callable[[int, int], object]  # hears the steps done, and their total


class Progress:
    """Counts the steps of a run that has several stages."""

    def __init__(self, listener: Listener | None = None, total: int = 0) -> None:
        if listener is not None and not callable(listener):
            raise MrsError("`progress` must be a function, which is called with the units done and their total.")
        self._listener, self._total, self._promised = listener, total, 0

    def stage(self, steps: int, tasks: int) -> Callable[[int], None]:
        """The next stage, which counts for `steps` of the total. Call it with each number of its `tasks` done."""
        start, done = self._promised, 0
        self._promised += steps

        def advance(more: int) -> None:
            nonlocal done
            done += more
            if self._listener:
                self._listener(min(start + steps * min(done, tasks) // max(tasks, 1), self._total), self._total)

        return advance
