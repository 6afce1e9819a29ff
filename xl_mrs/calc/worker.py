"""The process that answers the Calc extension, one pickled request at a time over its standard pipes."""

import os
import pickle
import sys
import threading
from collections.abc import Sequence
from queue import SimpleQueue
from typing import Any, BinaryIO

from xl_mrs.calc import commands
from xl_mrs.calc.bridge.client import MESSAGE_FORMAT, PICKLE_PROTOCOL
from xl_mrs.formulas import cache, evaluate
from xl_mrs.formulas.blocks import Block
from xl_mrs.formulas.cells import explained
from xl_mrs.formulas.sliding import Caller, may_have_slid
from xl_mrs.reading.grid import CellError, Grid


def main() -> None:
    """Serve until LibreOffice closes the pipe."""
    if sys.argv[1:] != [MESSAGE_FORMAT]:
        sys.exit("the extension was built by another version of xl-mrs")
    incoming, outgoing = _take_pipes()
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        outgoing.write(pickle.dumps(_reply(*requests.get()), PICKLE_PROTOCOL))
        outgoing.flush()


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes to where no solver can read from them or print into them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def _listen(incoming: BinaryIO, requests: SimpleQueue[Any]) -> None:
    """Runs beside the work, so that the worker ends with LibreOffice even in the middle of a long solve."""
    try:
        while True:
            requests.put(pickle.load(incoming))
    finally:
        os._exit(0)


def _reply(verb: str, *arguments: Any) -> tuple[object, str | None]:
    """An answer, or the reason why there is none."""
    try:
        return _VERBS[verb](*map(_decoded, arguments)), None
    except Exception as error:
        return None, explained(error).worded(commands.IN_THE_MENU)


def _decoded(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    rows = [
        [CellError(*cell) if type(cell) is tuple else None if cell == "" else cell for cell in row]
        for row in value["rows"]
    ]
    return Grid(**{**value, "rows": rows})


def _evaluate(name: str, table: Any, *others: Any, caller: Caller | None = None) -> list[list[Any]] | None:
    """A formula's cells. In place of the table there may be `(token,)`; None if that token is not known."""
    if isinstance(table, tuple):
        if not cache.knows(*table):
            return None
        table = cache.recall(*table)
    rows = evaluate(name, table, *others, caller=caller)
    return [[(cell.code,) if isinstance(cell, CellError) else cell for cell in row] for row in rows]


def _evaluate_for(caller: Sequence[str] | None, *call: Any) -> list[list[Any]] | None:
    return _evaluate(*call, caller=Caller(*caller) if caller else None)


def _keep(table: Grid) -> tuple[str, bool]:
    """The table's token, and whether its formulas are to send their `Caller`."""
    return cache.hand_over(table), may_have_slid(table)


def _array(name: str, rows: int, formula: str, height: int, width: int) -> tuple[list[str], tuple[int, str] | None]:
    """The arguments of an array's call, and its `Block.overflow` for an answer of so many rows."""
    block = Block(formula, height, width)
    return block.arguments(name), block.overflow(name, rows)


_VERBS: dict[str, Any] = {
    "keep": _keep,
    "evaluate": _evaluate,
    "evaluate for": _evaluate_for,
    "array": _array,
    **{verb.__name__: verb for verb in (commands.start, commands.poll, commands.stop, commands.mark)},
}

if __name__ == "__main__":
    main()
