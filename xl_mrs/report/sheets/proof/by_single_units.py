"""The proof where units are never mixed: the model's program is worked out with each row of Data in turn."""

from typing import NamedTuple

import numpy as np

from xl_mrs.report.sheets.proof.evidence import (
    COEFFICIENT,
    MARGIN,
    PEERS,
    Evidence,
    Lack,
    Linear,
    ProofCheck,
    WrittenProgram,
)
from xl_mrs.report.sheets.proof_listings import LAST_DIGIT
from xl_mrs.report.writing import style
from xl_mrs.report.writing.formula import (
    ABS,
    AND,
    COUNTIF,
    EXACT,
    IF,
    INDEX,
    ISNUMBER,
    MMULT,
    SUM,
    SUMPRODUCT,
    Term,
    positions,
    reference,
    term,
)
from xl_mrs.report.writing.page import Page
from xl_mrs.results.columns import NO_SOLUTION

_ROUNDING = 10 * LAST_DIGIT  # of one subtraction, as a share of its terms
_NONE = "–"  # in place of a figure, for a unit that is no solution
_FAR = 1e300


class _TrialTable:
    """A table with a row for each row of Data, and one array formula in each column."""

    def __init__(self, page: Page, top: int, data: Term) -> None:
        self._page, self._top, self._headings = page, top + 2, list[str]()
        page.write(top, 0, "Each unit, tried alone", style.SECTION)
        self.add("Place on Data", positions(data), {"align": "left"})

    @property
    def width(self) -> int:
        return len(self._headings)

    def add(self, heading: str, formula: Term, look: style.Look) -> Term:
        """Write the next column, and return its range."""
        self._headings.append(heading)
        self._page.header(self._top - 1, self._headings)
        return self._page.calculate_down(self._top, self.width - 1, formula, look)

    def last(self, columns: list[Term]) -> Term:
        """The columns that were added last, as one range."""
        values = np.hstack([column.value for column in columns])
        return reference(self._page.name, self._top, self.width - len(columns), values)


class _Trial(NamedTuple):
    """For each row of Data, what a program comes to with that unit as its mix."""

    possible: Term  # 1 if it is a solution
    behind: Term  # by how much it falls short of the reported score, where it is one
    rounding: Term


def columns_needed(variables: int, programs: int) -> int:
    """The most columns that the table of trials takes."""
    return 3 + programs * (3 * variables + 4)


def checks(evidence: Evidence, page: Page, top: int) -> tuple[list[ProofCheck], list[Lack]]:
    """Write the trials from row `top`, and return the checks on them, with what may keep them from being judged."""
    pick, figure, number = evidence.pick, evidence.figure, style.figure(style.COUNT)
    trials = _TrialTable(page, top, evidence.data)
    outcome, *outside = (_try_out(evidence, written, trials) for written in evidence.programs)
    for other in outside:
        usual = SUM(outcome.possible) > 0
        outcome = _Trial(*(IF(usual, then, otherwise) for then, otherwise in zip(outcome, other, strict=True)))
    behind = trials.add("Behind the reported score by", IF(outcome.possible > 0, outcome.behind, _NONE), COEFFICIENT)
    rounding = trials.add("Rounding allowed", outcome.rounding, style.figure("0E+00"))

    def how_many(label: str, condition: Term) -> Term:
        return figure(label, SUM(IF(ISNUMBER(behind), IF(condition, 1, 0), 0)), number)

    solutions = figure("Units that meet every level", SUM(outcome.possible), number)
    better = how_many("Units that do better", behind + rounding < 0)
    as_good = how_many("Units as good, to within rounding", behind <= rounding)
    surely = how_many("Units as good, to the last digit", behind <= 0)
    reaching = evidence.peers.count_passing(
        "Reaches the score", term(1), lambda place, _row: ABS(INDEX(behind, place)) <= INDEX(rounding, place)
    )
    count, unsolved = pick.read("Scores", "count"), EXACT(evidence.score, NO_SOLUTION)
    listed = [
        ProofCheck(
            "Every peer is listed",
            "Each stands on Peers with a λ of 1, as a best mix by itself.",
            AND(COUNTIF(evidence.peers.lambdas.range, 1).equals(count), pick.peer_count.equals(count)),
            (PEERS,),
        ),
        ProofCheck(
            "Every peer reaches the score",
            "Each of them does so alone, and none is listed twice.",
            AND(reaching.equals(pick.peer_count), IF(unsolved, pick.peer_count.equals(0), pick.peer_count > 0)),
        ),
        ProofCheck(
            "No unit does better",
            "So the score is the best possible. Where there is no solution, no unit meets every level.",
            IF(unsolved, solutions.equals(0), better.equals(0)),
        ),
        ProofCheck("All others fall short", "So no other unit is a peer.", as_good.equals(count), (MARGIN,)),
    ]
    reason = "Another unit is too near the score for a spreadsheet's 15 digits. The analysis used fractions."
    return listed, [Lack(MARGIN, AND(as_good > count, surely <= count), reason)]


def _try_out(evidence: Evidence, written: WrittenProgram, trials: _TrialTable) -> _Trial:
    program, picked, data = written.program, evidence.picked, evidence.pick.sheets["Data"]
    names, columns = evidence.extent.result.table.variables, [data.cells(("value", i)) for i in range(len(picked.own))]
    levels: list[Term] = list(written.bases)

    # Each unknown goes as far as the tightest variable that it moves allows. A formula cannot take the greatest of
    # each row, so one column for each variable carries the tightest so far, signed so that greater is tighter.
    signs, tightest = [IF(direction > 0, 1, -1) for direction in written.directions], []
    for unknown, moved, sign in zip(program.unknowns, written.moved_by, signs, strict=True):
        so_far = term(-_FAR)
        for i in moved:
            step = written.steps[i]
            need = (columns[i] - written.bases[i]) / IF(step.equals(0), 1, step) * sign
            tighter = IF(ABS(step) * IF(need > so_far, 1, 0) > 0, need, so_far)
            so_far = trials.add(f"{unknown.name}: tightest up to {names[i]}", tighter, COEFFICIENT)
        tightest.append(so_far)
    unknowns = []
    for unknown, moved, sign, so_far in zip(program.unknowns, written.moved_by, signs, tightest, strict=True):
        value = IF(so_far > -_FAR, so_far * sign, 0) if moved else columns[0] - columns[0]
        unknowns.append(trials.add(unknown.name, value if unknown.free else IF(value > 0, value, 0), COEFFICIENT))
        for i in moved:
            levels[i] = levels[i] + written.steps[i] * unknowns[-1]
    unknown_matrix = trials.last(unknowns) if unknowns else None

    slacks = []
    for v, name, level, values, look in zip(program.point.variables, names, levels, columns, picked.looks, strict=True):
        slack = (level - values) * v.sign
        noise = (ABS(v.value) + ABS(values)) * _ROUNDING
        slacks.append(trials.add(f"Slack in {name}", IF(ABS(slack) <= noise, 0, slack), look))
    matrix, table = trials.last(slacks), written.by_variable

    def at_units(linear: Linear) -> Term:
        of_unknowns = 0 if unknown_matrix is None else MMULT(unknown_matrix, linear.of_unknowns.range)
        return MMULT(matrix, linear.of_slacks.range) + of_unknowns + linear.constant

    flag = style.figure(style.COUNT)
    not_below = table.add("1 if slack may not be below 0", (int(not (s and s.free)) for s in program.slacks), flag)
    not_above = table.add("1 if slack may not be above 0", (int(s is None) for s in program.slacks), flag)
    faults = MMULT(IF(matrix < 0, 1, 0), not_below.range) + MMULT(IF(matrix > 0, 1, 0), not_above.range)
    numerator = at_units(written.numerator)
    for i, slack_of_i in enumerate(program.slacks):
        if any(slack_of_i in each.coefficients for each in program.plus_reciprocals):
            numerator = numerator + 1 / (1 + written.curves[i] * ABS(slacks[i]))
    denominator = at_units(written.denominator) if written.denominator else written.divisor
    sound = IF(faults > 0, 0, IF(denominator > _ROUNDING if written.denominator else True, picked.rivals, 0))
    objective = trials.add("Objective", IF(sound > 0, numerator / denominator, _NONE), COEFFICIENT)
    positive = IF(objective > _ROUNDING, 1, 0) if program.inverted else 1
    possible = trials.add("1 if it is a solution", IF(ISNUMBER(objective), positive, 0), flag)

    optimum = IF(ISNUMBER(evidence.score), written.inverse(evidence.score), 0)
    worth = table.add("Worth of its slack", map(abs, written.slack_costs(optimum)), COEFFICIENT).range
    size = MMULT(ABS(evidence.data), worth) + SUMPRODUCT(ABS(picked.own.range), worth) + ABS(optimum)
    if unknowns:
        size = size + SUM(
            written.by_unknown.add("Its worth", map(abs, written.unknown_costs(optimum)), COEFFICIENT).range
        )
    return _Trial(possible, (objective - optimum) * program.sense, size * evidence.tolerance)
