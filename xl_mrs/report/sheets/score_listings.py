"""The sheets Scores, Benchmarks, Peers and Lambdas, and what every listing of the units' answers shares."""

from collections import Counter
from collections.abc import Iterable, Sequence

from xl_mrs.report.extent import Extent
from xl_mrs.report.words import NO_PEERS, name_list, score_meaning
from xl_mrs.report.writing import style
from xl_mrs.report.writing.bulk_cells import Value
from xl_mrs.report.writing.tables import Key, Listing, SheetColumn
from xl_mrs.results.result_table import NO_SOLUTION
from xl_mrs.results.unit import Unit
from xl_mrs.wording import yes_no

SKIPPED = ("skipped", "skipped")  # a least and a greatest that were not worked out
_UNDEFINED = "not defined"
_RETURNS = {"irs": "increasing", "crs": "constant", "drs": "decreasing", None: _UNDEFINED}


def by_unit(
    guide: str,
    units: Sequence[Unit],
    columns: dict[Key, SheetColumn],
    cuts: Sequence[str],
    remarks: Sequence[str] = (),
    shaded: str | None = None,
) -> Listing:
    """A listing whose rows are these units' answers, with the unproven ones marked."""
    first: dict[Key, SheetColumn] = {"unit": SheetColumn("Unit", [unit.name for unit in units])}
    if unproven := [row for row, unit in enumerate(units) if not unit.proven]:
        first["proven"] = proven_column(units)
        remarks = [*remarks, "Rows marked NOT PROVEN may be wrong."]
    return Listing(guide, first | columns, cuts, remarks, unproven, shaded)


def proven_column(units: Sequence[Unit]) -> SheetColumn:
    """Whether each unit's answer is proven."""
    return SheetColumn("Proven", ["yes" if unit.proven else "NOT PROVEN" for unit in units])


def scores(extent: Extent) -> Listing:
    """Each unit's score, standing and reference sets."""
    units, settings = extent.units, extent.result.settings
    model, values = settings.model, [unit.score for unit in units]
    numbers = [score for score in values if score is not None]
    pattern = style.score_format(numbers) if model.best else style.number_format(numbers)
    columns = _period(extent, units) | {"score": SheetColumn("Score", _or(values, NO_SOLUTION), pattern)}
    if settings.orientation == "output" and model.best:
        columns["phi"] = SheetColumn("φ (1/score)", [1 / score if score else NO_SOLUTION for score in values], pattern)
    if units[0].allocative_efficiency is not None:
        shares = _or((unit.allocative_efficiency for unit in units), _UNDEFINED)
        columns["allocative"] = SheetColumn("Allocative efficiency", shares, pattern)
    columns["rank"] = _rank(units)
    columns["class"] = SheetColumn("Class", [unit.category for unit in units])
    remarks = _unranked(units)
    if model.radial and not settings.super_efficiency:
        supers = _or((unit.super_efficiency for unit in units), NO_SOLUTION)
        columns["super"] = SheetColumn("Super-\nefficiency", supers, pattern)
    if any(unit.returns_to_scale for unit in units):
        scales = _or((unit.scale_efficiency for unit in units), _UNDEFINED)
        columns["scale"] = SheetColumn("Scale efficiency", scales, pattern)
        columns["returns"] = SheetColumn("Returns to scale", [_RETURNS[unit.returns_to_scale] for unit in units])
    elif model.radial and settings.returns_to_scale != "fdh":
        remarks.append("Scale efficiency is not defined: it needs scores under both constant and variable returns.")
    columns |= {
        "count": SheetColumn("Number of peers", extent.peer_counts.tolist(), style.COUNT),
        "unique": SheetColumn(
            "Same peers in every best mix", [NO_SOLUTION if u.score is None else yes_no(u.unique_set) for u in units]
        ),
        "proven": proven_column(units),
        "mrs": SheetColumn("Peers (maximal reference set)", [name_list(unit.mrs) or NO_PEERS for unit in units]),
        "efficient_mrs": SheetColumn(
            "The efficient peers among them", [name_list(unit.efficient_mrs) or NO_PEERS for unit in units]
        ),
    }
    each = "unit and period" if extent.result.table.panel else "unit"
    return by_unit(
        f"A row for each {each}. {score_meaning(settings, extent.result.table)}",
        units,
        columns,
        extent.cuts(units),
        remarks,
    )


def benchmarks(extent: Extent) -> Listing:
    """How often each unit that others can learn from is a peer."""
    units = benchmark_units(extent.units)
    columns = _period(extent, units) | {
        "can": SheetColumn("Can be a peer of", [unit.can_be_peer_of for unit in units], style.COUNT),
        "must": SheetColumn("Must be a peer of", [unit.must_be_peer_of for unit in units], style.COUNT),
        "rank": _rank(units),
        "class": SheetColumn("Class", [unit.category for unit in units]),
    }
    remarks = [] if all(unit.proven for unit in extent.result) else ["The counts include answers that are not proven."]
    guide = (
        "The efficient units, and any other peers: how many others have each as a peer in some best mix (can), "
        "and in every one (must)."
    )
    return by_unit(guide, units, columns, extent.cuts(extent.units), [*_unranked(units), *remarks])


def benchmark_units(units: Iterable[Unit]) -> list[Unit]:
    """The efficient units and any other that is a peer, the most used first."""
    chosen = (unit for unit in units if unit.efficient or unit.can_be_peer_of)
    return sorted(chosen, key=lambda unit: (-unit.can_be_peer_of, -unit.must_be_peer_of))


def _period(extent: Extent, units: Sequence[Unit]) -> dict[Key, SheetColumn]:
    if (panel := extent.result.table.panel) is None:
        return {}
    return {"period": SheetColumn("Period", [panel.periods[panel.period_of_row[unit.row]] for unit in units])}


def _rank(units: Sequence[Unit]) -> SheetColumn:
    return SheetColumn("Rank", [unit.rank or "not ranked" for unit in units], style.COUNT)


def _unranked(units: Sequence[Unit]) -> list[str]:
    remark = "Not ranked: its super-efficiency has no solution, since no mix of the others meets what the model asks."
    return [] if all(unit.rank for unit in units) else [remark]


def _or(numbers: Iterable[float | None], words: str) -> list[Value]:
    return [words if number is None else number for number in numbers]


def peers(extent: Extent) -> Listing:
    """A row for each unit and peer."""
    units, names = [], []
    ranges: list[tuple[Value, Value]] = []
    building: list[float] = []
    essential: list[str] = []
    efficient: list[str] = []
    for unit, listed in zip(extent.detailed, extent.peers, strict=True):
        in_target, in_all = unit.target_lambdas, listed if unit.unique_set else set(unit.essential_peers)
        units += [unit] * len(listed)
        names += list(listed)
        ranges += map(unit.lambda_ranges.__getitem__, listed) if unit.name in extent.ranged else [SKIPPED] * len(listed)
        building += [in_target.get(peer, 0) for peer in listed]
        essential += [yes_no(peer in in_all) for peer in listed]
        # Under a sequential frontier, a peer that was efficient in its own period may be so no longer.
        on_frontier = listed if len(unit.efficient_mrs) == extent.peer_counts[unit.row] else set(unit.efficient_mrs)
        efficient += [yes_no(peer in on_frontier) for peer in listed]
    columns: dict[Key, SheetColumn] = {
        "peer": SheetColumn("Peer", names),
        "lambda": SheetColumn("λ", [share for listed in extent.peers for share in listed.values()], style.LAMBDA),
        "least": SheetColumn("Least λ", [least for least, _ in ranges], style.LAMBDA),
        "greatest": SheetColumn("Greatest λ", [greatest for _, greatest in ranges], style.LAMBDA),
        "building": SheetColumn("λ in the target", building, style.LAMBDA),
        "essential": SheetColumn("In every best mix", essential),
        "efficient": SheetColumn("Peer is efficient", efficient),
    }
    guide = (
        "A row for each unit and peer. λ is the peer's part in one best mix. "
        "Over all the best mixes, it runs from least to greatest."
    )
    return by_unit(guide, units, columns, [*extent.peer_cuts(), *extent.range_cuts()])


def lambdas(extent: Extent) -> Listing:
    """Units by peers, as a shaded matrix."""
    uses = Counter(peer for listed in extent.peers for peer in listed)
    kept = dict(uses.most_common(extent.most_columns))
    headings = [name for name in extent.result.table.names if name in kept] or ["No peers"]
    matrix: dict[str, list[Value]] = {name: [None] * len(extent.detailed) for name in headings}
    for row, listed in enumerate(extent.peers):
        for peer in listed.keys() & kept.keys():
            matrix[peer][row] = listed[peer]
    columns: dict[Key, SheetColumn] = {
        ("peer", position): SheetColumn(peer, values, style.LAMBDA)
        for position, (peer, values) in enumerate(matrix.items())
    }
    cuts = extent.peer_cuts()
    if len(kept) < len(uses):
        cuts.append(f"Cut down to the {len(kept):,} most used of {len(uses):,} peers.")
    guide = "Units down, peers across. Darker means a larger part (λ) in the unit's best mix; empty means not a peer."
    return by_unit(guide, extent.detailed, columns, cuts, shaded="peer")
