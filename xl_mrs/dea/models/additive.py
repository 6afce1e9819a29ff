"""The additive model, whose optimal solutions are those of (13) in the paper."""

from xl_mrs.dea.models.model import Model, Orientation
from xl_mrs.dea.models.program import Point, Program, total


def formulate(point: Point, orientation: Orientation) -> Program:
    """Maximise Σs⁻ + Σs⁺."""
    return Program(point, maximise=total(v.slack for v in point.controlled))


ADDITIVE = Model(
    title="Additive",
    formulate=formulate,
    meanings={
        None: "The score adds up the input that could be saved and the output that could be gained, "
        "each in its own units."
    },
    best=0.0,
    distance=None,
    takes_negative=lambda role, orientation: True,
)
