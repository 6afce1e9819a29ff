"""How a command ends when it cannot finish: with a message and an exit code, and never a traceback."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TextIO

from xl_mrs.cli.output import FLAGS, tell
from xl_mrs.errors import MrsError

_PIPE_CLOSED, _FAILED, _SIGNALLED = 1, 2, 128
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Closed(io.TextIOBase):
    """Stands for a standard stream that the command was started without."""

    def write(self, text: str) -> int:
        raise OSError(errno.EBADF, "it is closed")


def prepare_streams() -> None:
    """Make both streams take any text. A pipe on Windows would take only its code page."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, _Closed())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def clean_ending() -> Iterator[None]:
    """Turn bad input, a failure of the system and a request to stop into a message and an exit code."""
    stops: list[int] = []
    try:
        with _unwinding_on_signals(stops):
            yield
    except BaseException as error:
        # A library may turn the interrupt into an error of its own, as numpy does while it is imported.
        if stops or isinstance(error, KeyboardInterrupt):
            _end("Stopped.", _SIGNALLED + (stops[0] if stops else signal.SIGINT))
        if isinstance(error, MrsError):
            _end(f"Error: {error.worded(FLAGS)}", _FAILED)
        if isinstance(error, MemoryError):
            _end("Error: There is not enough memory. Close other programs, or use fewer units.", _FAILED)
        if isinstance(error, OSError):
            _end_on_system_error(error)
        raise
    finally:
        _flush_or_discard(sys.stderr)


@contextmanager
def _unwinding_on_signals(stops: list[int]) -> Iterator[None]:
    """Treat each request to stop as Ctrl-C, so that scratch files are removed. `stops` gets their numbers."""

    def stop(number: int, frame: object) -> None:
        stops.append(number)
        if len(stops) == 1 or number == signal.SIGINT:  # `timeout` signals twice, which would cut the tidying short
            raise KeyboardInterrupt

    heeded = [number for number in _STOP_SIGNALS if signal.getsignal(number) not in (signal.SIG_IGN, None)]
    in_main_thread = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, stop) for number in heeded if in_main_thread}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _end_on_system_error(error: OSError) -> NoReturn:
    # Windows reports a pipe that was closed at its other end as an invalid argument.
    if error.errno == errno.EPIPE or (sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename):
        _end(None, _PIPE_CLOSED)
    place = f'use "{error.filename}"' if error.filename else "write the output"
    cure = "Free some space, or choose another place." if error.errno == errno.ENOSPC else "Choose another place."
    _end(f"Error: Cannot {place}: {error.strerror or error}. {cure}", _FAILED)


def _end(message: str | None, code: int) -> NoReturn:
    if message:
        tell(message)
    _flush_or_discard(sys.stdout)
    raise SystemExit(code)


def _flush_or_discard(stream: TextIO) -> None:
    """What a stream cannot take goes to the null device, or Python would fail on it again as it exits."""
    try:
        stream.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
