"""The directional distance function (Chambers, Chung and Färe 1996), in the direction of the unit's own values."""

from collections.abc import Iterator

from xl_mrs.data.roles import Role
from xl_mrs.data.table import Table
from xl_mrs.dea.models.model import Model, Orientation, nothing_to_move
from xl_mrs.dea.models.program import Point, Program
from xl_mrs.errors import Problem


def formulate(point: Point, orientation: Orientation) -> Program:
    """Maximise β, of either sign, where Xλ ≤ x − β|x|, Yλ ≥ y + β|y| and Bλ ≤ b − β|b|.

    An orientation moves only its own side.
    """
    beta = point.unknown("β", free=True)
    moves = {v: beta * (abs(v.value) * -v.sign) + v.value for v in point.variables if _is_moved(v.role, orientation)}
    return Program(point, maximise=beta, moves=moves)


def _is_moved(role: Role, orientation: Orientation) -> bool:
    return not role.fixed and orientation in (None, role.side)


def _problems(table: Table, orientation: Orientation, returns_to_scale: str) -> Iterator[Problem]:
    moved = [_is_moved(role, orientation) for role in table.roles]
    return nothing_to_move(table, moved, orientation or "input or output")


DDF = Model(
    title="Directional distance",
    formulate=formulate,
    meanings={
        None: "A score of 0.2 means that {other} makes 20% more of every output with 20% less of every input, "
        "and of any undesirable output.",
        "input": "A score of 0.2 means that {other} makes as much with 20% less of every input.",
        "output": "A score of 0.2 means that {other} makes 20% more of every output, and 20% less of any "
        "undesirable one, with no more input.",
    },
    best=0.0,
    distance=lambda beta: 1 + beta,
    takes_negative=lambda role, orientation: True,
    problems=_problems,
    scores_outside=True,
    takes_weight_limits=True,
)
