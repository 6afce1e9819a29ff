"""One count of progress for all the phases of writing a report."""

from xl_mrs.progress import Listener


class Phases:
    """Tells a listener the percentage that is done, out of 100. `total` is the sum of the phases' weights."""

    def __init__(self, listener: Listener | None, total: int) -> None:
        self._listener, self._total = listener, total
        self._promised = self._percent = 0

    def next(self, weight: int) -> Listener:
        """Begin the next phase, and return its listener. A phase that starts over does not set the count back."""
        start = self._promised
        self._promised += weight

        def hear(done: int, steps: int) -> None:
            self._percent = max(self._percent, int(100 * (start + weight * done / max(steps, 1)) / self._total))
            if self._listener:
                self._listener(self._percent, 100)

        hear(0, 1)
        return hear
