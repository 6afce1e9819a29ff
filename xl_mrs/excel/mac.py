"""Python as Excel for Mac reaches it: one background process that answers `vba/MrsMacPython.cls` through files.

VBA makes a folder with the file "wanted", and writes "request-1", "request-2" and so on. Python writes "answer-1" and
so on, and keeps rewriting "beat" to show that it is alive. It leaves once "wanted" is gone, or after a long silence.
"""

import datetime
import json
import os
import shutil
import sys
import tempfile
import threading
import time
from contextlib import suppress
from itertools import count, takewhile
from pathlib import Path
from typing import Any, NoReturn

from xl_mrs.errors import MrsError
from xl_mrs.excel.exchange import ERROR_BASE, encoded
from xl_mrs.excel.xlwings_parts import import_xlwings
from xl_mrs.files import write_whole

SANDBOX = "Library/Containers/com.microsoft.Excel/Data"  # under the user's home; it is Excel's own $HOME

_BEAT = 0.2  # seconds, as are the next
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.001, 0.1
_LONGEST_IDLE = 4 * 3600  # in case Excel has crashed
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def main(session: int) -> NoReturn:
    """Serve the Excel that made this session's folder, and then end the process."""
    import_xlwings()  # its AppleScript has imported it already, hooks and all
    # Excel gives Python a bare PATH, on which Homebrew's or conda's cbc would not be found.
    folders = [os.environ.get("PATH", os.defpath), str(Path(sys.executable).parent), "/opt/homebrew/bin"]
    os.environ["PATH"] = os.pathsep.join([*folders, "/usr/local/bin"])
    folder = Path.home() / SANDBOX / f"xl_mrs-{session}"
    tempfile.tempdir = str(folder)  # Excel may open a job's workbooks only inside its sandbox
    threading.Thread(target=_beat, args=(folder,), daemon=True).start()
    serve(folder, _LONGEST_IDLE)
    _leave(folder)


def serve(folder: Path, longest_idle: float) -> None:
    """Answer each request in turn, until none has come for `longest_idle` seconds."""
    last_asked = time.monotonic()
    while (idle := time.monotonic() - last_asked) < longest_idle:
        for request in sorted(folder.glob("request-*"), key=_number):
            reply = _reply(request.read_text(encoding="ascii"))
            request.unlink()
            _write(folder / f"answer-{_number(request)}", reply)
            last_asked, idle = time.monotonic(), 0
        # The next cell of a column asks at once. Later, looking less often spares the battery.
        time.sleep(min(max(idle / 10, _SHORTEST_PAUSE), _LONGEST_PAUSE))


def decoded(value: Any) -> Any:
    """From the JSON of `vba/MrsText.bas` to what COM would have delivered on Windows."""
    if isinstance(value, list):
        return [decoded(item) for item in value]
    kind, text = value[0], value[1:]
    match kind:
        case "s":
            return text
        case "n":
            return sum(map(float, text.split("/")))
        case "b":
            return text == "1"
        case "e":
            return ERROR_BASE + int(text)
        case "d":
            return _DAY_ZERO + datetime.timedelta(seconds=round(float(text) * 86400))
    return None


def _reply(request: str) -> str:
    """One line for `ParsedAnswer` in `vba/MrsText.bas`: rows of tagged values, or "!" and what went wrong."""
    try:
        from xl_mrs.excel.calls import CALLS

        name, arguments = decoded(json.loads(request))
        answer = CALLS[name](*arguments)
        return encoded([map(_tagged, row) for row in (answer if isinstance(answer, list) else [[answer]])])
    except Exception as error:  # Excel is waiting, and has no other way to hear of a fault
        return encoded([[f"!{type(error).__name__}: {error}"]])


def _tagged(value: object) -> str:
    """A value as a text whose first letter tells its type."""
    match value:
        case str():
            return f"s{value}"
        case bool():
            return f"b{value:d}"
        case int():
            return f"i{value}"
    return f"n{value:.17G}"


def _beat(folder: Path) -> NoReturn:
    """Runs beside the work, so that Python is seen alive during a long solve, and can be dismissed in the middle."""
    with suppress(MrsError):  # VBA may remove the folder at any moment
        for beat in takewhile(lambda _: (folder / "wanted").exists(), count()):
            _write(folder / "beat", str(beat))
            time.sleep(_BEAT)
    _leave(folder)


def _leave(folder: Path) -> NoReturn:
    (folder / "wanted").unlink(missing_ok=True)  # first, so that VBA asks no more
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)  # the other thread may be in the middle of a solve


def _number(request: Path) -> int:
    return int(request.name.removeprefix("request-"))


def _write(path: Path, text: str) -> None:
    write_whole(path, lambda draft: draft.write_text(text, encoding="ascii"))
