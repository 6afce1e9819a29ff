"""The answers for a whole table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from xl_mrs.data.labels import folded, label, without_point_zero
from xl_mrs.data.table import Table
from xl_mrs.dea.settings import Settings
from xl_mrs.errors import UnknownUnitError
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.answers import SolvedTable
from xl_mrs.results.result_table import NO_SOLUTION, tabulated
from xl_mrs.results.unit import Unit
from xl_mrs.wording import cut_short, yes_no

_ROWS_IN_REPR, _PEERS_IN_ROW = 40, 12


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The units in table order. `result[name]` gives one of them."""

    table: Table
    settings: Settings
    notes: tuple[str, ...]
    solved: SolvedTable = field(kw_only=True)

    @property
    def model(self) -> str:
        """The model text in full, such as `radial input vrs`."""
        return self.settings.model_text

    def __len__(self) -> int:
        return len(self.table)

    def __iter__(self) -> Iterator[Unit]:
        return iter(self._units.values())

    def __reversed__(self) -> Iterator[Unit]:
        return reversed(self._units.values())

    def __contains__(self, name: object) -> bool:
        return len(self._meant(label(name))) == 1

    def __getitem__(self, name: object) -> Unit:
        """The unit of that name. Letter case and stray spaces are forgiven where only one unit can be meant."""
        text = label(name)
        alike = self._meant(text)
        if len(alike) == 1:
            return self._units[alike[0]]
        raise UnknownUnitError(f'There is no unit "{text}". {self._suggestion(text, alike)}')

    def find_ranges(
        self,
        units: Iterable[Unit | str] | None = None,
        *,
        lambdas: bool = True,
        targets: bool = True,
        progress: Listener | None = None,
    ) -> None:
        """Work out the λ and target ranges of many units (by default, all) at once: far quicker than one by one."""
        chosen = self if units is None else [units] if isinstance(units, Unit | str) else units
        asked = [self[unit.name if isinstance(unit, Unit) else unit] for unit in chosen]
        steps = Progress(progress, len(asked) * (lambdas + targets))
        for answers in self.solved.frontiers:
            points = [unit.point for unit in asked if unit.answers is answers]
            if lambdas:
                answers.ranges.greatest_lambdas(points, steps)
            if targets:
                answers.ranges.target_ranges(points, steps)

    def __str__(self) -> str:
        return f"{self.settings.title}\n{as_text(self)}"

    def __repr__(self) -> str:
        more = cut_short(self.table.names, _ROWS_IN_REPR, "... and {} more units")[_ROWS_IN_REPR:]
        return "\n".join([self.settings.title, as_text(islice(self, _ROWS_IN_REPR), _PEERS_IN_ROW), *more])

    @cached_property
    def _units(self) -> dict[str, Unit]:
        places = zip(self.table.names, self.solved.places, strict=True)
        return {name: Unit(self.solved, row, *place) for row, (name, place) in enumerate(places)}

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        alike: dict[str, list[str]] = {}
        for name in self.table.names:
            alike.setdefault(folded(name), []).append(name)
        return alike

    def _meant(self, text: str) -> list[str]:
        spellings = (text, without_point_zero(text)) if self.table.panel else (text,)
        return [text] if text in self._units else next(filter(None, map(self._alike.get, map(folded, spellings))), [])

    def _suggestion(self, text: str, alike: list[str]) -> str:
        from difflib import get_close_matches

        panel = self.table.panel
        if panel and (units := [k for k, unit in enumerate(panel.units) if folded(unit) == folded(text)]):
            latest = max((panel.unit_of_row == units[0]).nonzero()[0], key=panel.period_of_row.__getitem__)
            return f'In a panel, a name has its period too, as in "{self.table.names[latest]}".'
        if close := alike or get_close_matches(text, self.table.names[:2000]):
            return "Did you mean " + " or ".join(f'"{name}"' for name in close) + "?"
        return f"Use a name from the table: {', '.join(cut_short(self.table.names, 5))}."


def as_text(units: Iterable[Unit], most_peers: int | None = None) -> str:
    """A row for each unit, with at most `most_peers` names. A star marks a peer that is in R^M but not in E^M."""
    rows, starred = [], False
    for unit in units:
        names, shown = cut_short(unit.mrs, most_peers), unit.mrs[:most_peers]
        efficient = set(unit.efficient_mrs[:most_peers])
        names[: len(shown)] = (name if name in efficient else f"{name} (*)" for name in shown)
        score = NO_SOLUTION if unit.score is None else f"{unit.score:.6f}"
        marks = map(yes_no, (unit.efficient, unit.proven))
        rows.append((unit.name, score, *marks, ", ".join(names) + ("" if unit.proven else " (unproven)")))
        starred |= not efficient.issuperset(shown)
    table = tabulated(rows, ("Unit", "Score", "Efficient", "Proven", "Maximal reference set"), ("left", "right"))
    return table + ("\n(*) a peer that is not efficient itself" if starred else "")
