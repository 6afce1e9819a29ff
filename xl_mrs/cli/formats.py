"""What the commands print: a table for people, CSV for spreadsheets, JSON for programs.

Each comes a line at a time, so that a large result is never held as one text.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import isnan
from operator import itemgetter
from typing import Any

from cachetools import LRUCache

from xl_mrs.cli.output import FLAGS
from xl_mrs.cures import for_host
from xl_mrs.data.table import Table
from xl_mrs.results.result import Result
from xl_mrs.results.result_table import ResultTable
from xl_mrs.results.unit import Unit

_DETAILS = ("lambdas", "targets", "target_lambdas", "slacks", "max_slack")
_CUT = "Lists of more than {} names are cut short. --format csv and --format json give them whole.\n"
Record = Mapping[str, Any]

_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_LONG = 200  # items. Twins share their lists, and one longer than this is worth spelling out only once.


def solve_output(form: str, result: Result, units: Sequence[Unit], ranges: bool, most_names: int) -> Iterable[str]:
    """The text of `xl-mrs solve`, in pieces. Only the table cuts its lists short, and not for one unit alone."""
    if form == "table":
        return _units_table(result, units, ranges, most_names if len(units) > 1 else None)
    labels, answer = _labels(result.table), _csv_record if form == "csv" else _json_record

    def record(unit: Unit) -> Record:
        return answer(result, unit, ranges) | {key: column[unit.row] for key, column in labels.items()}

    if form == "csv":
        return csv_lines(list(record(units[0])), map(record, units))
    settings = result.settings
    head = {"model": result.model, "method": settings.method, "solver": settings.solver, "notes": _worded(result.notes)}
    return json_lines(head, "units", map(record, units))


def analysis_output(form: str, found: ResultTable, most_names: int) -> Iterable[str]:
    """The text of an analysis's command, in pieces."""
    found = found.with_failures_marked()
    if form == "csv":
        return csv_lines([column.key for column in found.columns], found)
    if form == "json":
        return json_lines({"model": found.model, "notes": _worded(found.notes)}, "rows", found)
    lists = (names for column, values in found.values.items() if column.format == "names" for names in values)
    return [f"{found.as_text(most_names=most_names)}\n", *_cut_note(lists, most_names)]


def _worded(notes: Iterable[str]) -> list[str]:
    return [for_host(note, FLAGS) for note in notes]


def _units_table(result: Result, units: Sequence[Unit], ranges: bool, most_names: int | None) -> Iterator[str]:
    yield f"{result.as_text(units, most_names)}\n"
    yield from _cut_note((unit.mrs for unit in units), most_names)
    for unit in units if ranges or len(units) == 1 else ():
        if unit.score is not None:
            yield from _in_detail(result, unit)


def _in_detail(result: Result, unit: Unit) -> Iterator[str]:
    ranges, peers = unit.lambda_ranges, unit.lambdas
    yield _numbers(
        (f"Peers of {unit.name}", "Lambda", "Least", "Greatest"), [(peer, peers[peer], *ranges[peer]) for peer in peers]
    )
    least, greatest = ({name: ends[end] for name, ends in unit.target_ranges.items()} for end in (0, 1))
    columns = {"Actual": unit.actual, "Target": unit.targets, "Least": least, "Greatest": greatest}
    if result.settings.limits:
        columns["From trade-offs"] = unit.trade_offs
    rows = [(name, *(column[name] for column in columns.values())) for name in unit.targets]
    yield _numbers((f"Targets of {unit.name}", *columns), rows)


def _numbers(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    from tabulate import tabulate

    return f"\n{tabulate(rows, header, floatfmt='.8g', disable_numparse=[0])}\n"


def _cut_note(lists: Iterable[Sequence[str]], most_names: int | None) -> Iterator[str]:
    if most_names and any(len(names) > most_names for names in lists):
        yield _CUT.format(most_names)


def _csv_record(result: Result, unit: Unit, ranges: bool) -> dict[str, Any]:
    def by_variable(heading: str, values: Mapping[str, Any], take: Callable[[Any], float] = float) -> dict[str, Any]:
        return {f"{heading} {name}": take(values[name]) if values else None for name in result.table.variables}

    record = {key: getattr(unit, key) for key in (*result.columns, "lambdas")} | by_variable("target", unit.targets)
    if result.settings.limits:
        record |= by_variable("trade-off", unit.trade_offs)
    for word, end in (("least", itemgetter(0)), ("greatest", itemgetter(1))) if ranges else ():
        record[f"{word} lambdas"] = tuple(map(end, unit.lambda_ranges.values()))
        record |= by_variable(f"{word} target", unit.target_ranges, end)
    return record


def _json_record(result: Result, unit: Unit, ranges: bool) -> dict[str, Any]:
    record, weights = {key: getattr(unit, key) for key in (*result.columns, *_DETAILS)}, unit.weights
    record["weights"] = weights and vars(weights)
    if result.settings.limits:
        record["trade_offs"] = unit.trade_offs
    if ranges:
        record |= {"lambda_ranges": _known(unit.lambda_ranges), "target_ranges": _known(unit.target_ranges)}
    return record


def _labels(table: Table) -> dict[str, Sequence[Any]]:
    """What the table says of each row besides its name and its numbers, where it has such columns."""
    labels: dict[str, Sequence[Any]] = {"unit": table.names, "period": table.period} if table.period else {}
    if panel := table.panel:
        labels["unit"] = [panel.units[unit] for unit in panel.unit_of_row.tolist()]
        labels["period"] = [panel.periods[period] for period in panel.period_of_row.tolist()]
    if table.group:
        labels["group"] = table.group
    if table.no_peer:
        labels["no_peer"] = (~table.may_be_peer).tolist()
    return labels


def _known(ranges: Mapping[str, tuple[float, float]]) -> dict[str, list[float | None]]:
    return {name: [None if isnan(end) else end for end in ends] for name, ends in ranges.items()}


def csv_lines(keys: Sequence[str], records: Iterable[Record]) -> Iterator[str]:
    """The keys as a header, then a line for each record."""
    field = _remembering(_csv_field)
    yield ",".join(map(field, keys)) + "\n"
    for record in records:
        yield ",".join(map(field, record.values())) + "\n"


def json_lines(head: Record, key: str, records: Iterable[Record]) -> Iterator[str]:
    """One object, which holds `head` and, under `key`, a list of the records."""
    field = _remembering(json.dumps)
    yield f"{json.dumps(head).removesuffix('}')}, {json.dumps(key)}: ["
    for position, record in enumerate(records):
        yield ",\n" if position else "\n"
        if any(map(_is_long, record.values())):
            yield "{" + ", ".join(f"{field(name)}: {field(value)}" for name, value in record.items()) + "}"
        else:
            yield json.dumps(record)
    yield "\n]}\n"


def _csv_field(value: object) -> str:
    """A list, or a mapping's values, share one cell. An apostrophe keeps text from being run as a formula."""
    if isinstance(value, tuple | dict):
        value = ", ".join(map(str, value.values() if isinstance(value, dict) else value))
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = f"'{value}" if value.startswith(_FORMULA_MARKS) else value
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _is_long(value: object) -> bool:
    return isinstance(value, tuple | dict) and len(value) > _LONG


def _remembering(spell: Callable[[Any], str]) -> Callable[[Any], str]:
    """`spell`, which remembers its text for the latest long values."""
    latest: LRUCache[int, tuple[object, str]] = LRUCache(32)

    def remembered(value: object) -> str:
        if not _is_long(value):
            return spell(value)
        if id(value) not in latest:
            latest[id(value)] = value, spell(value)  # holding the value keeps its id from being used again
        return latest[id(value)][1]

    return remembered
