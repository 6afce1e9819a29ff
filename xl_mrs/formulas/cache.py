"""One solve serves a whole column of formulas.

Work is kept by the content of the cells that it came from. A table that a spreadsheet has handed over is kept too, so
that each further formula on it need only send a token.
"""

import io
import pickle
import secrets
from collections.abc import Callable, Hashable
from dataclasses import fields
from functools import cached_property
from typing import Any, TypeVar

from cachetools import LRUCache

from xl_mrs.analyses.solve import analyze
from xl_mrs.data.table import Table
from xl_mrs.dea.settings import parse_settings
from xl_mrs.errors import MrsError, Problem
from xl_mrs.formulas.arguments import Given, Headers
from xl_mrs.reading import table_from_grid
from xl_mrs.reading.grid import Grid
from xl_mrs.results.result import Result

_Outcome = TypeVar("_Outcome")

# An entry weighs as much as its fingerprint, some ten bytes for each cell, within bounds that leave room for 256
# small entries or 8 huge ones: a row that compares a few models must not solve again in each cell.
_CAPACITY = 2**23
_LIGHTEST, _HEAVIEST = _CAPACITY // 256, _CAPACITY // 8

_kept: LRUCache[Hashable, tuple[Any, int]] = LRUCache(_CAPACITY, getsizeof=lambda entry: entry[1])
_tables: LRUCache[str, Given] = LRUCache(16)


class SealedGrid(Grid):
    """Cells that nobody will change, so that their fingerprint need be taken only once."""

    @cached_property
    def fingerprint(self) -> bytes:
        return _fingerprint(self)


def read(data: Grid, inputs: Headers, outputs: Headers) -> Table:
    """The table in a range. A refusal is kept too, since it takes as long to find."""

    def table_or_problems() -> Table | tuple[Problem, ...]:
        try:
            return table_from_grid(data, inputs=inputs, outputs=outputs)
        except MrsError as error:
            return error.problems

    outcome = once(data, (inputs, outputs), table_or_problems)
    if isinstance(outcome, tuple):
        raise MrsError(*outcome)
    return outcome


def solve(data: Grid, model: str, inputs: Headers, outputs: Headers) -> Result:
    """Every unit's answer. A failure is not kept: its cause, such as a missing solver, may pass."""
    return once(data, (inputs, outputs, parse_settings(model)), lambda: analyze(read(data, inputs, outputs), model))


def once(data: Grid, job: Hashable, compute: Callable[[], _Outcome]) -> _Outcome:
    """The outcome of a job on these cells, which is computed only if it is not kept."""
    fingerprint = data.fingerprint if isinstance(data, SealedGrid) else _fingerprint(data)
    key = fingerprint, job
    if key not in _kept:
        _kept[key] = compute(), min(max(len(fingerprint), _LIGHTEST), _HEAVIEST)
    return _kept[key][0]


def clear() -> None:
    """Forget everything."""
    _kept.clear()


def _fingerprint(data: Grid) -> bytes:
    """Bytes that are equal only if the cells and their place are. Types count: to ==, TRUE and 1 are the same."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
    pickler.fast = True  # no memo, which is slow and tells shared objects from equal ones
    pickler.dump([getattr(data, field.name) for field in fields(Grid)])
    return stream.getvalue()


def hand_over(table: Given) -> str:
    """Keep a formula's first argument, and return its token. No other process will ever give out the same one."""
    token = secrets.token_hex(16)
    _tables[token] = SealedGrid(**vars(table)) if isinstance(table, Grid) else table
    return token


def knows(token: str) -> bool:
    """Whether a token's table is still kept. If not, the spreadsheet must hand it over again."""
    return token in _tables


def recall(token: str) -> Given:
    """The table that a known token stands for."""
    return _tables[token]
