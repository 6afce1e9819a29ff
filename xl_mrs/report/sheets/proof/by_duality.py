"""The proof by a mix and a hyperplane (Theorems 1 and 2 of the paper).

A feasible λ and feasible weights that reach the same score are both optimal. A unit strictly inside the weights'
hyperplane is then in no optimal λ, and a unit with λ > 0 is in one. So the peers are exactly those listed.

Here a weight is what one more of its variable's slack is worth, and its price is the weight with a minus sign where
more is better. A row of data lies inside the hyperplane by price·row − u0.
"""

from dataclasses import dataclass
from typing import NamedTuple

from xl_mrs.report.sheets.proof.evidence import (
    COEFFICIENT,
    MARGIN,
    PEERS,
    SOLUTION,
    Evidence,
    Lack,
    Linear,
    ProofCheck,
    WrittenProgram,
    sum_over,
)
from xl_mrs.report.sheets.proof.workings import Mix, unless_rounding, write_mix
from xl_mrs.report.writing import style
from xl_mrs.report.writing.formula import (
    ABS,
    AND,
    COUNT,
    COUNTIF,
    EXACT,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    MMULT,
    SQRT,
    SUM,
    SUMPRODUCT,
    Operand,
    Term,
    term,
)
from xl_mrs.report.writing.tables import Cells
from xl_mrs.results.columns import NO_SOLUTION

_TRUTH = style.figure(style.TRUTH)


@dataclass(frozen=True)
class _Hyperplane:
    """The unit's weights, which place each row of data inside (above 0), on, or beyond them."""

    weights: Cells
    prices: Cells
    constant: Term
    tolerance: Term
    own_rounding: Term  # how far rounding may move the unit's own depth

    def depth(self, rows: Term) -> Term:
        return MMULT(rows, self.prices.range) - self.constant

    def rounding(self, rows: Term) -> Term:
        return self.tolerance * (MMULT(ABS(rows), ABS(self.weights.range)) + ABS(self.constant))


class _Side(NamedTuple):
    """What the mix, or the weights, come to in a program."""

    feasible: Term
    score: Term
    rounding: Term  # how far it may be from the reported score


def checks(evidence: Evidence) -> tuple[list[ProofCheck], list[Lack]]:
    """Write the workings, and return the checks on them, with what may keep them from being judged."""
    pick, peers, figure, score = evidence.pick, evidence.peers, evidence.figure, evidence.score
    mix = write_mix(evidence.picked, peers, evidence.trade_offs, of_target=False)
    plane = _write_hyperplane(evidence)
    primal = _of_its_program(evidence, [_primal(evidence, written, mix, plane) for written in evidence.programs])
    dual = _of_its_program(evidence, [_dual(evidence, written, plane) for written in evidence.programs])

    score_look, count_look = pick.look("Scores", "score"), style.figure(style.COUNT)
    depth, rounding, rivals = plane.depth(evidence.data), plane.rounding(evidence.data), evidence.picked.rivals
    from_lambdas = figure("Score from λ", primal.score, score_look)
    from_weights = figure("Score from the weights", dual.score, score_look)
    total = figure("Sum of λ", SUM(peers.lambdas.range), style.figure(style.LAMBDA))
    inside = figure("Units strictly inside", SUM(IF(depth > rounding, rivals, 0)), count_look)
    beyond = figure("Units beyond the hyperplane", SUM(IF(depth + rounding < 0, rivals, 0)), count_look)
    touching = peers.count_passing(
        "On the hyperplane", rivals, lambda _place, row: ABS(plane.depth(row)) <= plane.rounding(row)
    )

    sum_rule, sum_holds, constant_rule, constant_holds = {
        "vrs": ("is 1", ABS(total - 1) <= evidence.tolerance, "is free", ISNUMBER(plane.constant)),
        "crs": ("is free", ISNUMBER(total), "is 0", plane.constant.equals(0)),
        "nirs": ("is at most 1", total <= 1 + evidence.tolerance, "is at most 0", plane.constant <= plane.own_rounding),
        "ndrs": (
            "is at least 1",
            total >= 1 - evidence.tolerance,
            "is at least 0",
            -plane.constant <= plane.own_rounding,
        ),
    }[evidence.extent.result.settings.returns_to_scale]
    count, lambdas = pick.read("Scores", "count"), peers.lambdas.range
    amounts_hold, limits_hold = _trade_offs_hold(evidence, plane)
    # With no peer at all, the mix is the origin, which some returns to scale allow.
    all_used = AND(SUM(IF(ISNUMBER(lambdas), IF(lambdas > 0, 1, 0), 0)).equals(count), pick.peer_count.equals(count))
    listed = [
        ProofCheck(
            "λ is feasible",
            f"The mix of the peers meets every level that the model asks. The sum of λ {sum_rule}.",
            AND(primal.feasible, sum_holds, *amounts_hold),
            (SOLUTION, PEERS),
        ),
        ProofCheck("Every peer is used", "λ is above 0 for each of the unit's peers.", all_used, (SOLUTION, PEERS)),
        ProofCheck(
            "λ reaches the score",
            "So a mix does as well as the score says.",
            ABS(from_lambdas - score) <= primal.rounding,
            (SOLUTION, PEERS),
        ),
        ProofCheck(
            "The weights are feasible",
            f"The model allows each of them, and no unit lies beyond their hyperplane. u0 {constant_rule}.",
            AND(dual.feasible, constant_holds, beyond.equals(0), *limits_hold),
            (SOLUTION,),
        ),
        ProofCheck(
            "The weights reach the score",
            "So no mix of units can do better than the score says.",
            ABS(from_weights - score) <= dual.rounding,
            (SOLUTION,),
        ),
        ProofCheck(
            "The peers lie on the hyperplane",
            "Each of them does, and none is listed twice.",
            touching.equals(pick.peer_count),
            (SOLUTION,),
        ),
        ProofCheck(
            "All others lie strictly inside",
            "So no other unit is a peer in any best mix.",
            (inside + count).equals(evidence.rival_count),
            (SOLUTION, MARGIN),
        ),
    ]
    return listed, _lacks(evidence)


def _lacks(evidence: Evidence) -> list[Lack]:
    pick, lacks = evidence.pick, []
    if pick.has("Weights", "close"):
        reason = "Another unit is too near the hyperplane for a spreadsheet's 15 digits. The analysis used fractions."
        lacks.append(Lack(MARGIN, EXACT(pick.read("Weights", "close"), "yes"), reason))
    if any(unit.score is None for unit in evidence.extent.detailed):
        unsolved = AND(EXACT(evidence.score, NO_SOLUTION), (pick.read("Scores", "count") + pick.peer_count).equals(0))
        reason = "This unit has no solution, so there is no mix to check. The analysis proved that in fractions."
        lacks.append(Lack(SOLUTION, unsolved, reason))
    return lacks


def _write_hyperplane(evidence: Evidence) -> _Hyperplane:
    pick, picked = evidence.pick, evidence.picked
    keys = [("weight", v.position) for v in picked.point.variables]
    looks = [pick.look("Weights", key) for key in keys]
    # Weights holds the U of an undesirable output with its minus sign.
    signed = (
        pick.read("Weights", ("weight", v.position)) * (1 - 2 * v.role.undesirable) for v in picked.point.variables
    )
    weights = picked.table.add("Weight", signed, looks)
    prices = picked.table.add("Weight, with that sign", map(Term.__mul__, weights, picked.signs), looks)
    constant = evidence.figure(
        "Constant of the weights (u0)", pick.read("Weights", "constant"), pick.look("Weights", "constant")
    )
    size = SUMPRODUCT(ABS(weights.range), ABS(picked.own.range)) + ABS(constant)
    rounding = evidence.figure("Rounding allowed in the weights' sum", evidence.tolerance * size, style.figure("0E+00"))
    return _Hyperplane(weights, prices, constant, evidence.tolerance, rounding)


def _of_its_program(evidence: Evidence, sides: list[_Side]) -> _Side:
    """The side of the program that applies to the picked unit. One that is beyond the others must score as such."""
    if len(sides) == 1:
        return sides[0]
    usual, other = sides
    outside = EXACT(evidence.pick.read("Weights", "outside"), "yes")
    model = evidence.extent.result.settings.model
    leads = evidence.score >= model.best if model.higher_is_better else evidence.score <= model.best
    other = other._replace(feasible=AND(other.feasible, leads))
    return _Side(*(IF(outside, then, otherwise) for then, otherwise in zip(other, usual, strict=True)))


def _primal(evidence: Evidence, written: WrittenProgram, mix: Mix, plane: _Hyperplane) -> _Side:
    """Work the program out with the mix. Each unknown goes as far as the tightest variable that it moves allows."""
    program, looks, tolerance = written.program, evidence.picked.looks, evidence.tolerance
    levels: list[Term] = list(written.bases)
    unknowns = Cells()
    if program.unknowns:
        needs = (
            IF(step.equals(0), "", (value - base) / step)
            for value, base, step in zip(mix.values, written.bases, written.steps, strict=True)
        )
        bounds = written.by_variable.add("Unknown at which the mix just meets it", needs, COEFFICIENT)
        values = []
        for unknown, moved, direction in zip(program.unknowns, written.moved_by, written.directions, strict=True):
            tightest = IF(direction > 0, MAX(*bounds.runs(moved)), MIN(*bounds.runs(moved))) if moved else term(0)
            values.append(tightest if unknown.free else MAX(tightest, 0))
        unknowns = written.by_unknown.add("Value with this mix", values, COEFFICIENT)
        for value, moved in zip(unknowns, written.moved_by, strict=True):
            for i in moved:
                levels[i] = levels[i] + written.steps[i] * value
    spare = (
        unless_rounding((level - value) * v.sign, tolerance * size)
        for v, level, value, size in zip(program.point.variables, levels, mix.values, mix.sizes, strict=True)
    )
    slacks = written.by_variable.add("Slack of the mix", spare, looks)
    rules = (
        value.equals(0) if slack is None else ISNUMBER(value) if slack.free else value >= 0
        for slack, value in zip(program.slacks, slacks, strict=True)
    )
    met = written.by_variable.add("Slack is allowed", rules, _TRUTH)

    def at_mix(linear: Linear) -> Term:
        of_unknowns = SUMPRODUCT(linear.of_unknowns.range, unknowns.range) if unknowns else 0
        return linear.constant + SUMPRODUCT(linear.of_slacks.range, slacks.range) + of_unknowns

    numerator = at_mix(written.numerator)
    denominator = at_mix(written.denominator) if written.denominator else written.divisor
    if written.curves:
        curves = written.curves.range
        numerator = numerator + SUM(IF(ISNUMBER(curves), 1 / (1 + curves * slacks.range), 0))
    size = SUMPRODUCT(ABS(plane.weights.range), mix.sizes.range)
    feasible = AND(_all_true(met), COUNT(slacks.range).equals(len(slacks)), denominator > 0)
    return _Side(feasible, written.inverse(numerator / denominator), _in_the_score(evidence, written, tolerance * size))


def _dual(evidence: Evidence, written: WrittenProgram, plane: _Hyperplane) -> _Side:
    """The bound that the weights put on the objective. It holds if no slack and no unknown gains at these weights."""
    program, tolerance, optimum = written.program, evidence.tolerance, written.inverse(evidence.score)
    looks = [evidence.pick.look("Weights", ("weight", v.position)) for v in program.point.variables]
    least = (
        "any" if slack is None else -cost
        for slack, cost in zip(program.slacks, written.slack_costs(optimum), strict=True)
    )
    floors = written.by_variable.add("Least weight allowed", least, looks)

    def allowed(i: int) -> Operand:
        slack, weight, floor, largest = program.slacks[i], plane.weights[i], floors[i], evidence.largest[i]
        if slack is None:
            return ISNUMBER(weight)
        short = ABS(floor - weight) if slack.free else floor - weight
        within_rounding = (short - tolerance * ABS(floor)) * largest <= plane.own_rounding
        either_sign = slack.free or (program.point.weak and program.point.variables[i].role.undesirable)
        return within_rounding if either_sign else AND(within_rounding, weight >= MIN(floor, 0))

    rules = [_all_true(written.by_variable.add("Weight is allowed", map(allowed, range(len(floors))), _TRUTH))]
    if program.unknowns:
        gains = []
        for moved, cost in zip(written.moved_by, written.unknown_costs(optimum), strict=True):
            gain = sum_over(moved, plane.prices, written.steps) - cost
            gains.append(unless_rounding(gain, tolerance * ABS(cost) + plane.own_rounding))
        cells = written.by_unknown.add("Its gain at these weights", gains, COEFFICIENT)
        holds = (gain.equals(0) if z.free else gain <= 0 for z, gain in zip(program.unknowns, cells, strict=True))
        rules.append(_all_true(written.by_unknown.add("Gain is allowed", holds, _TRUTH)))

    depth = unless_rounding(SUMPRODUCT(plane.prices.range, written.bases.range) - plane.constant, plane.own_rounding)
    constant, divisor = written.numerator.constant, written.divisor
    if written.denominator:
        bound = optimum + (constant - optimum * divisor - depth * program.sense) / IF(divisor > 0, divisor, 1)
    else:
        bound = constant / divisor - depth * program.sense
    if written.curves:
        # Over all s ≥ 0, the least of a/(1 + c·s) + w·s is a, less (√a − √(w/c))² where w/c is below a.
        curves, excess = written.curves.range, plane.weights.range - floors.range
        short = SQRT(1 / divisor) - SQRT(ABS(excess / curves))
        bound = bound + COUNT(curves) / divisor - SUM(IF(ISNUMBER(curves), IF(short > 0, short * short, 0), 0))
    return _Side(AND(*rules), written.inverse(bound), _in_the_score(evidence, written, plane.own_rounding))


def _trade_offs_hold(evidence: Evidence, plane: _Hyperplane) -> tuple[list[Term], list[Term]]:
    """That no amount of a trade-off is negative, and that the weights keep to each limit."""
    if (trade_offs := evidence.trade_offs) is None:
        return [], []
    kept = []
    for kind, rate in zip(trade_offs.kinds, trade_offs.rates, strict=True):
        excess = plane.weights[kind.saved] * (1 - evidence.tolerance) - rate * plane.weights[kind.spent]
        kept.append(excess * evidence.largest[kind.saved] <= plane.own_rounding)
    limits = _all_true(trade_offs.table.add("The weights keep to it", kept, _TRUTH))
    return [MIN(trade_offs.with_lambdas.range) >= 0], [limits]


def _in_the_score(evidence: Evidence, written: WrittenProgram, rounding: Term) -> Term:
    """How far a rounding of the objective, and that of its own terms, may move the score."""
    score = evidence.score
    size = ABS(written.inverse(score)) + ABS(written.numerator.constant) / IF(written.divisor > 0, written.divisor, 1)
    return (rounding + evidence.tolerance * size) * (score * score if written.program.inverted else 1)


def _all_true(cells: Cells) -> Term:
    return COUNTIF(cells.range, True).equals(len(cells))
