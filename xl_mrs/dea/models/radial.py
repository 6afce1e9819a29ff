"""The radial models, BCC and CCR among them: model (3) of the paper, under any returns to scale."""

from collections.abc import Iterator

from xl_mrs.data.roles import Role
from xl_mrs.data.table import Table
from xl_mrs.dea.models.model import Model, Orientation, nothing_to_move
from xl_mrs.dea.models.program import Point, Program
from xl_mrs.errors import Problem


def formulate(point: Point, orientation: Orientation) -> Program:
    """Minimise θ, where Xλ ≤ θx and Yλ ≥ y; or maximise φ, where Xλ ≤ x and Yλ ≥ φy."""
    if orientation == "input":
        theta = point.unknown("θ")
        return Program(point, minimise=theta, moves={v: theta * v.value for v in point.inputs})
    phi = point.unknown("φ")
    return Program(point, maximise=phi, moves={v: phi * v.value for v in point.outputs}, inverted=True)


def _is_scaled(role: Role, orientation: Orientation) -> bool:
    return role.side == orientation and not role.undesirable and not role.fixed


def _problems(table: Table, orientation: Orientation, returns_to_scale: str) -> Iterator[Problem]:
    return nothing_to_move(table, [_is_scaled(role, orientation) for role in table.roles], str(orientation))


RADIAL = Model(
    title="Radial",
    formulate=formulate,
    meanings={
        "input": "A score of 0.8 means that {other} makes at least as much with 80% of every input.",
        "output": "A score of 0.8 means that {other} makes 25% more of every output (φ = 1.25) with no more input.",
    },
    takes_negative=lambda role, orientation: not _is_scaled(role, orientation),
    problems=_problems,
    scores_outside=True,
    takes_weight_limits=True,
    radial=True,
)
