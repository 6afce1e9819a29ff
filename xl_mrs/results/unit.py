"""The read-only mappings in which a result gives its numbers."""

from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass
from math import inf, isnan
from typing import Any, NoReturn, TypeVar

import numpy as np

from xl_mrs.lp.arrays import Array
from xl_mrs.progress import Progress
from xl_mrs.results.answers import FrontierAnswers, SolvedTable
from xl_mrs.results.result_table import NO_SOLUTION

_Value = TypeVar("_Value")
_Named = TypeVar("_Named", bound=Sized)

_SHORT = 32  # names
_CONSTANT_BOUNDS = {"nirs": (-inf, 0), "ndrs": (0, inf)}


class _ByName(dict[str, _Value]):
    """Unlike a mapping proxy, it prints, pickles and turns into JSON as a plain dict does."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A result cannot be changed. Copy it with dict(...) first.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


def by_name(names: Iterable[str], values: Iterable[_Value]) -> Mapping[str, _Value]:
    """A mapping that cannot be changed, from each name to its value."""
    return _ByName(zip(names, values, strict=True))


@dataclass(frozen=True, repr=False)
class UnitScore:
    """`row` is the unit's row in the table, and `point` its place among the `answers` of its frontier."""

    solved: SolvedTable
    row: int
    answers: FrontierAnswers
    point: int

    @property
    def name(self) -> str:
        return self.solved.study.table.names[self.row]

    @property
    def score(self) -> float | None:
        """As the model defines it. None where the unit's program has no solution, which can happen under `super`."""
        return number(self.answers.assessment.scores[self.point])

    @property
    def efficient(self) -> bool:
        """Pareto-efficient: nothing in the technology is better in a variable that it controls, and no worse in any."""
        return bool(self.answers.efficient[self.point])

    @property
    def proven(self) -> bool:
        """Whether the score, both reference sets and the target passed the proof."""
        return bool(self.answers.proven[self.point])


def number(value: float) -> float | None:
    """The value as a plain float, or None for NaN."""
    return None if isnan(value) else float(value)


class UnitPeers(UnitScore):
    """Twins share these lists, so that many identical rows cost no more than one."""

    @property
    def mrs(self) -> tuple[str, ...]:
        """R^M: every unit that is a peer in some optimal solution."""
        return self._once("mrs", lambda: tuple(self.solved.names[self._peer_rows[0]].tolist()))

    @property
    def efficient_mrs(self) -> tuple[str, ...]:
        """E^M: the Pareto-efficient members of R^M."""
        if self.answers.all_peers_efficient[self.point]:
            return self.mrs
        return self._peers_where("efficient", self.answers.pareto.efficient[self._peers])

    @property
    def essential_peers(self) -> tuple[str, ...]:
        """The peers that are in every optimal solution."""
        return self._peers_where("essential", self.answers.least_lambdas[self.point] > 0)

    @property
    def unique_set(self) -> bool:
        """Whether every optimal solution has the same reference set."""
        return bool((self.answers.least_lambdas[self.point] > 0).all())

    @property
    def lambdas(self) -> Mapping[str, float]:
        """An optimal λ that is positive on all of R^M. Under `fdh` each peer is a solution alone, with a λ of 1."""
        lambdas = self.answers.assessment.sets.lambdas[self.point]
        return self._once("lambdas", lambda: by_name(self.mrs, self._shared_by_twins(lambdas).tolist()))

    @property
    def lambda_ranges(self) -> Mapping[str, tuple[float, float]]:
        """Each peer's least and greatest λ over all optimal solutions."""

        def make() -> Mapping[str, tuple[float, float]]:
            bounds = (
                self.answers.least_lambdas[self.point],
                *self.answers.ranges.greatest_lambdas([self.point], Progress()),
            )
            least, greatest = (bound[self._peer_rows[1]].tolist() for bound in bounds)
            return by_name(self.mrs, zip(least, greatest, strict=True))

        return self._once("lambda ranges", make)

    @property
    def _peers(self) -> Array:
        return self.answers.assessment.sets.peers[self.point]

    @property
    def _peer_rows(self) -> tuple[Array, Array]:
        """The peers' rows in the table, and their positions among `_peers`."""
        return self.answers.peer_rows(self.row)

    def _peers_where(self, kind: str, chosen: Array) -> tuple[str, ...]:
        def make() -> tuple[str, ...]:
            rows, positions = self._peer_rows
            return tuple(self.solved.names[rows[chosen[positions]]].tolist())

        return self.mrs if chosen.all() else self._once(kind, make)

    def _shared_by_twins(self, lambdas: Array) -> Array:
        """The λ of each peer's row, from that of each distinct peer."""
        comparison = self.answers.comparison
        if comparison.units.has_twins and comparison.technology.returns_to_scale != "fdh":
            lambdas = lambdas / comparison.peer_sizes(self.point)
        return lambdas[self._peer_rows[1]]

    def _once(self, kind: str, make: Callable[[], _Named]) -> _Named:
        """A short list is kept with the unit. A long one is shared with its twins, and kept only for a while."""
        if (short := vars(self).get(kind)) is not None:
            return short
        # Under `super` a row is left out of its own sets, so twins differ.
        key = kind, self.answers, self.point, self.row if self.solved.study.settings.super_efficiency else None
        long_lists = self.solved.long_lists
        if long_lists and key in long_lists:
            return long_lists[key]
        made = make()
        if len(made) <= _SHORT:
            vars(self)[kind] = made
        else:
            long_lists[key] = made
        return made


class UnitTargets(UnitPeers):
    """The target is the mix that `target_lambdas` builds, plus `trade_offs`."""

    @property
    def actual(self) -> Mapping[str, float]:
        """The unit's own values."""
        return by_name(self.solved.study.table.variables, self.answers.comparison.points.values[self.point].tolist())

    @property
    def targets(self) -> Mapping[str, float]:
        """The optimal mix with the most slack: model (4). It is Pareto-efficient, but for `weak` and `super`."""
        return self._by_variable(self.answers.assessment.targets.values[self.point])

    @property
    def target_lambdas(self) -> Mapping[str, float]:
        """The λ that builds `targets`."""
        assessment, settings = self.answers.assessment, self.solved.study.settings
        if assessment.best[self.point] and not assessment.has_slack[self.point] and not settings.super_efficiency:
            return by_name([self.name], [1.0])

        def make() -> Mapping[str, float]:
            lambdas = self._shared_by_twins(assessment.targets.lambdas[self.point])
            used = lambdas.nonzero()[0][: 1 if settings.returns_to_scale == "fdh" else None]
            return by_name(self.solved.names[self._peer_rows[0][used]].tolist(), lambdas[used].tolist())

        return self._once("target lambdas", make)

    @property
    def trade_offs(self) -> Mapping[str, float]:
        """What the weight limits add to the mix of `target_lambdas`, in each variable. All zero without limits."""
        amounts = self.answers.assessment.targets.trade_offs[self.point]
        return self._by_variable(self.answers.comparison.technology.traded(amounts) + 0.0)

    @property
    def target_ranges(self) -> Mapping[str, tuple[float, float]]:
        """Each variable's least and greatest target over all optimal solutions."""
        least, greatest = self.answers.ranges.target_ranges([self.point], Progress())[0].tolist()
        names = self.solved.study.table.variables
        return by_name((), ()) if self.score is None else by_name(names, zip(least, greatest, strict=True))

    @property
    def slacks(self) -> Mapping[str, float]:
        """How much better each target is than the actual value, beyond any move that the score itself asks for."""
        return self._by_variable(self.answers.assessment.targets.slacks[self.point])

    @property
    def max_slack(self) -> float | None:
        """The optimum of model (4): the sum of the `slacks` of the variables that the unit controls."""
        slacks = self.answers.assessment.targets.slacks[self.point]
        return None if self.score is None else float(slacks[self.answers.comparison.technology.controlled].sum())

    def _by_variable(self, values: Array) -> Mapping[str, float]:
        return by_name((), ()) if self.score is None else by_name(self.solved.study.table.variables, values.tolist())


@dataclass(frozen=True)
class Weights:
    """The hyperplane U·y − V·x + u0 = 0, which touches the members of R^M and has every other unit below it.

    An undesirable output counts against a unit, so its U is negative, unless it is weakly disposable.
    """

    inputs: Mapping[str, float]  # V
    outputs: Mapping[str, float]  # U
    constant: float  # u0


class UnitWeights(UnitScore):
    """The dual side of a unit's answer."""

    @property
    def weights(self) -> Weights | None:
        """One choice of optimal weights. None under `fdh`, and where there is no solution."""
        table, technology = self.solved.study.table, self.answers.comparison.technology
        duals = self.answers.assessment.sets.duals[self.point]
        if np.isnan(duals).any():
            return None
        # Rounding must not leave a weight on the wrong side of zero.
        sizes = zip(table.roles, (-duals[: technology.variables]).tolist(), strict=True)
        signed = [
            (0.0 - (size if technology.weak else max(size, 0.0))) if role.undesirable else max(0.0, size)
            for role, size in sizes
        ]
        weights = dict(zip(table.variables, signed, strict=True))
        least, most = _CONSTANT_BOUNDS.get(technology.returns_to_scale, (-inf, inf))
        return Weights(
            inputs=by_name(table.input_names, map(weights.__getitem__, table.input_names)),
            outputs=by_name(table.output_names, map(weights.__getitem__, table.output_names)),
            constant=float(min(max(duals[technology.variables :].sum(), least), most)),
        )


class UnitStanding(UnitScore):
    """In a panel, a unit stands among the rows that are assessed against its frontier."""

    @property
    def category(self) -> str:
        """One of: extreme efficient, efficient mix (of others, or of a twin), weakly efficient, inefficient."""
        comparison = self.answers.comparison
        if self.efficient:
            return (
                "extreme efficient"
                if self.answers.pareto.extreme[comparison.points.own[self.point]]
                else "efficient mix"
            )
        return "weakly efficient" if comparison.kept_in.best[self.point] else "inefficient"

    @property
    def can_be_peer_of(self) -> int:
        """How many other units have this one as a peer in some optimal solution."""
        return int(self.solved.can_be_peer_of[self.row])

    @property
    def must_be_peer_of(self) -> int:
        """How many other units have this one as a peer in every optimal solution."""
        return int(self.solved.must_be_peer_of[self.row])

    @property
    def scale_efficiency(self) -> float | None:
        """The crs score over the vrs score. None unless the model is radial, and crs can take the data."""
        return float(scale.efficiencies[self.point]) if (scale := self.answers.scale) else None

    @property
    def returns_to_scale(self) -> str | None:
        """Increasing ("irs"), constant ("crs") or decreasing ("drs"). None where `scale_efficiency` is."""
        return str(scale.returns[self.point]) if (scale := self.answers.scale) else None

    @property
    def allocative_efficiency(self) -> float | None:
        """Under `cost` and `revenue`: the score over the radial score. None in other models."""
        return None if (found := self.answers.allocative_efficiencies) is None else float(found[self.point])

    @property
    def super_efficiency(self) -> float | None:
        """The score against the other units alone, in a radial model or under `super`. None if it has no solution."""
        return None if (found := self.answers.super_efficiencies) is None else number(found[self.point])

    @property
    def rank(self) -> int | None:
        """1 is best, and ties share a rank. Super-efficiency decides where there is one: None if it has no solution."""
        return int(self.answers.ranks[self.point]) or None


class Unit(UnitTargets, UnitPeers, UnitWeights, UnitStanding):
    """What the analysis says of one unit. Sets and mappings are in table order, and empty if it has no solution."""

    def __repr__(self) -> str:
        mark = "" if self.proven else " (unproven)"
        answer = NO_SOLUTION if self.score is None else f"score {self.score:.6g}, peers {', '.join(self.mrs)}"
        return f"<Unit {self.name}: {answer}{mark}>"
