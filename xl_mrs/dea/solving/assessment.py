"""What is known of some assessed points. Every array has one entry, or one row, for each point."""

from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Self

import numpy as np

from xl_mrs.dea.technology import Technology
from xl_mrs.lp.arrays import Array


@dataclass(frozen=True, kw_only=True)
class ReferenceSets:
    """The maximal reference sets, each with the strictly complementary pair that proves it."""

    peers: Array  # arrays of the technology's units, in order
    lambdas: Array  # arrays, with a positive number for each peer
    trade_offs: Array  # the amount of each that goes with those λ
    duals: Array  # of the technology's rows
    local_members: Array  # arrays: which local columns are in the support of the optimal face
    unique_primal: Array  # whether those λ are known to be the only optimal ones
    unique_dual: Array  # the same of those duals


@dataclass(frozen=True, kw_only=True)
class Targets:
    """For each point, the optimal solution with the most slack."""

    values: Array  # the combination that it builds, plus its trade-offs
    slacks: Array
    lambdas: Array  # arrays, with a number for each peer
    trade_offs: Array


@dataclass(frozen=True, kw_only=True)
class Trace:
    """How each answer was reached."""

    outside: Array  # by the model's program for a point outside the technology
    exact: Array  # in fractions
    near_tie: Array  # whether floats saw a reduced cost between `zero` and `clear`
    redone: Array  # after the method and solver that were asked for had failed the proof
    milp_timed_out: Array
    milp_erred: Array


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Each point's answer. With no solution: a NaN score, no peers, and `proven` only if that is certified."""

    scores: Array
    proven: Array
    is_own_peer: Array  # so that it has the best score
    has_slack: Array  # in some optimal solution, in a variable that the point controls
    sets: ReferenceSets
    targets: Targets
    trace: Trace

    @classmethod
    def unsolved(cls, count: int, technology: Technology) -> Self:
        """`count` points with no solution, none of them proven."""

        def flags() -> Array:
            return np.zeros(count, bool)

        def arrays(kind: type) -> Array:
            return np.fromiter([np.empty(0, kind)] * count, object, count)

        def numbers(columns: int) -> Array:
            return np.full((count, columns), np.nan)

        variables, trade_offs = technology.variables, len(technology.trade_offs)
        return cls(
            scores=np.full(count, np.nan),
            proven=flags(),
            is_own_peer=flags(),
            has_slack=flags(),
            sets=ReferenceSets(
                peers=arrays(int),
                lambdas=arrays(float),
                trade_offs=numbers(trade_offs),
                duals=numbers(technology.rows),
                local_members=arrays(bool),
                unique_primal=~flags(),
                unique_dual=flags(),
            ),
            targets=Targets(
                values=numbers(variables),
                slacks=numbers(variables),
                lambdas=arrays(float),
                trade_offs=numbers(trade_offs),
            ),
            trace=Trace(**{field.name: flags() for field in fields(Trace)}),
        )

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, chosen: Array) -> Self:
        """A copy, for the chosen points."""
        return _taken(self, chosen)

    def __setitem__(self, chosen: Array, other: Self) -> None:
        _put(self, chosen, other)

    @property
    def solved(self) -> Array:
        """Whether each point has a score. If not, only `proven` tells infeasibility from a solver's failure."""
        return ~np.isnan(self.scores)


def _taken(record: Any, chosen: Array) -> Any:
    parts = vars(record).items()
    return type(record)(**{name: _taken(part, chosen) if is_dataclass(part) else part[chosen] for name, part in parts})


def _put(record: Any, chosen: Array, other: Any) -> None:
    for name, part in vars(record).items():
        if isinstance(part, np.ndarray):
            part[chosen] = getattr(other, name)
        else:
            _put(part, chosen, getattr(other, name))
