"""The one list of worksheet functions, from which each host makes its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from xl_mrs.analyses.catalog import ANALYSES, Analysis, Option
from xl_mrs.dea.models import MODELS
from xl_mrs.dea.settings import models_that
from xl_mrs.errors import Problem
from xl_mrs.formulas import arguments, functions
from xl_mrs.formulas.cells import Rows


@dataclass(frozen=True)
class Argument:
    """One argument, and how its cells become a Python value."""

    name: str
    help: str
    read: Callable[[arguments.Given, str], object]
    optional: bool = False
    is_number: bool = False


@dataclass(frozen=True)
class Function:
    """A worksheet function. Excel wants its help texts in cp1252, and no longer than 255 characters."""

    name: str
    help: str
    arguments: tuple[Argument, ...]
    compute: Callable[..., Rows]
    spills: bool = False
    counts_itself: bool = False  # its first rows tell how much follows, so an array may leave out the rest
    lists_problems: Callable[[Sequence[Problem]], Rows] | None = None  # its answer where others give an error


DATA = Argument(
    "data",
    "The table, with its header row. One row for each unit. Anchor it, as in $A$1:$E$25, before you fill or copy.",
    arguments.table_range,
)
DMU = Argument(
    "dmu",
    'The unit\'s name, or its position if the table has no names. In a panel, add the period, as in "Leeds 2024".',
    arguments.unit_name,
)
POINT = Argument(
    "point", "A point on the frontier: its inputs, then its outputs, in one row or column.", arguments.numbers
)
MODEL = Argument(
    "model",
    f'Optional: bcc, ccr, sbm, {", ".join(MODELS)}; then any further words, as in "bcc output" or "sbm super crs". '
    "Limits on weights may follow, in the same text or in further cells.",
    arguments.model_text,
    optional=True,
)
INPUTS = Argument(
    "inputs",
    'Optional: the headers of the inputs, as cells or text such as "Staff, (IN)Rent". Omit if they start with (I).',
    arguments.headers,
    optional=True,
)
OUTPUTS = Argument(
    "outputs",
    'Optional: the headers of the outputs, as cells or text such as "Loans, (OBad)CO2". Omit if they start with (O).',
    arguments.headers,
    optional=True,
)
_OPTIONS = (MODEL, INPUTS, OUTPUTS)


def _function_of(analysis: Analysis) -> Function:
    """The formula of an analysis. Its own options come last."""
    taken = (DATA, *[DMU] * analysis.takes_unit, *_OPTIONS, *map(_argument_of, analysis.options))

    def compute(*values: Any) -> Rows:
        return functions.analysis_cells(
            analysis, **{each.name: value for each, value in zip(taken, values, strict=True)}
        )

    about = f"{analysis.summary} The default model is {analysis.default_model}."
    return Function(analysis.formula, about, taken, compute, spills=True)


def _argument_of(option: Option) -> Argument:
    about = f"Optional, {option.default} by default. {option.help}"
    return Argument(option.name, about, partial(arguments.option_value, option), optional=True, is_number=True)


FUNCTIONS = (
    Function(
        "MRS",
        "The maximal reference set of a unit: every unit that is its peer in some optimal solution.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs,
    ),
    Function(
        "MRS_EFFICIENT",
        "The Pareto-efficient members of a unit's maximal reference set.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs_efficient,
    ),
    Function(
        "MRS_SCORE",
        f"A unit's efficiency score. 1 is best, but 0 under {models_that(lambda model: not model.higher_is_better)}.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs_score,
    ),
    Function(
        "MRS_PEERS",
        "A table of a unit's peers, each with its lambda and its least and greatest lambda over all optimal solutions.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs_peers,
        spills=True,
    ),
    Function(
        "MRS_TARGETS",
        "A table of a unit's inputs and outputs, each with its actual value, target, slack and change in percent.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs_targets,
        spills=True,
    ),
    Function(
        "MRS_WEIGHTS",
        "The weights (V, U, u0) of the supporting hyperplane that touches only a unit's maximal reference set.",
        (DATA, DMU, *_OPTIONS),
        functions.mrs_weights,
        spills=True,
    ),
    Function(
        "MRS_TABLE",
        "A table with one row for each unit: its score, reference sets, class and rank.",
        (DATA, *_OPTIONS),
        functions.mrs_table,
        spills=True,
    ),
    Function(
        "MRS_AT",
        "The maximal reference set of one point on the frontier, such as a target.",
        (DATA, POINT, *_OPTIONS),
        functions.mrs_at,
    ),
    Function(
        "MRS_CHECK",
        "A table of how the data was read, with each problem and its cell, and the notes on the data and the answers.",
        (DATA, *_OPTIONS),
        functions.mrs_check,
        spills=True,
        counts_itself=True,
        lists_problems=functions.findings,
    ),
    *map(_function_of, ANALYSES.values()),
)
