import json
import pickle

import numpy as np
import pytest

from tests.dea.cases import answers, table
from xl_mrs import MrsError, Table, analyze

# A to D lie on one line, and E projects onto its middle. F is A with slack, and G lies behind A.
INVENTED = Table([[1, 4], [2, 3], [3, 2], [4, 1], [5, 5], [1, 6], [2, 8]], [1] * 7, list("ABCDEFG"))


def column(result, fact):
    return [getattr(unit, fact) for unit in result]


def test_classes():
    extreme, mix, weak, poor = "extreme efficient", "efficient mix", "weakly efficient", "inefficient"
    assert column(analyze(INVENTED), "category") == [extreme, mix, mix, extreme, poor, weak, poor]


def test_peer_counts_follow_from_the_exact_ranges():
    due = answers("ratings_1_to_5")["radial input vrs"]
    pairs = [
        (peer, least)
        for name, answer in due.items()
        for peer, (least, _) in zip(answer["mrs"], answer["lambda_range"], strict=True)
        if peer != name
    ]
    for unit in analyze(table("ratings_1_to_5")):
        theirs = [least for peer, least in pairs if peer == unit.name]
        assert (unit.can_be_peer_of, unit.must_be_peer_of) == (len(theirs), np.count_nonzero(theirs))


def test_scale_in_the_papers_example():
    # Under crs the best ratio of output to input is DMU2's 1.5.
    result = analyze(table("paper_example"))
    assert column(result, "scale_efficiency") == pytest.approx([2 / 3, 1, 8 / 9, 5 / 6, 2 / 3, 8 / 9, 1])
    assert column(result, "returns_to_scale") == ["irs", "crs", "drs", "drs", "drs", "drs", "crs"]


def test_ranks_order_efficient_units_by_super_efficiency():
    result = analyze(table("paper_example"))
    assert column(result, "super_efficiency") == pytest.approx([2, 7 / 6, 1, 9 / 8, None, 0.6, 0.5])
    assert column(result, "rank") == [1, 2, 5, 3, None, 6, 7]


def test_ties_share_a_rank_and_slack_comes_after_none():
    assert column(analyze(INVENTED), "rank") == [2, 3, 3, 1, 6, 5, 6]
    assert column(analyze(INVENTED, "additive"), "rank") == [1, 1, 1, 1, 6, 5, 6]


def test_radial_analyses_are_absent_where_they_mean_nothing():
    unit = analyze(INVENTED, "ram")["E"]
    assert (unit.scale_efficiency, unit.returns_to_scale, unit.super_efficiency) == (None, None, None)
    assert analyze(Table([1, 2], [-1, 2]))[1].scale_efficiency is None


def test_further_analyses_wait_until_they_are_asked_for(monkeypatch):
    for analysis in ("results.answers.find_scale", "results.answers.super_efficiencies", "dea.optima.ranges._extreme"):
        monkeypatch.setattr(f"xl_mrs.{analysis}", None)
    unit = analyze(INVENTED)["E"]
    assert (unit.mrs, unit.targets) == (("A", "B", "C", "D"), pytest.approx({"x1": 2.5, "x2": 2.5, "y1": 1}))


def test_ranges_found_at_once_equal_those_found_one_by_one():
    together, alone = (analyze(table("zeros"), "additive") for _ in range(2))
    together.find_ranges()
    for first, second in zip(together, alone, strict=True):
        for fact in ("lambda_ranges", "target_ranges"):
            assert np.allclose(*([*getattr(unit, fact).values()] for unit in (first, second)))


def test_a_unit_is_found_by_name():
    result = analyze(Table([1, 2, 3, 4], [1, 1, 1, 1], ["Leeds North", "york", "York", 7.0]))
    assert [result[name].name for name in (" leeds  north", "York", 7, "7")] == ["Leeds North", "York", "7", "7"]
    with pytest.raises(MrsError, match='Did you mean "york" or "York"'):
        result["YORK"]
    with pytest.raises(MrsError, match=r'no unit "1"\. Use a name from the table: Leeds North, york'):
        result[1]


def test_a_result_cannot_be_changed():
    inputs = np.array([1.0, 2.0])
    result = analyze(Table(inputs, [1, 1]))
    inputs[0] = 5
    assert result.table.inputs[0, 0] == 1
    for change in (
        lambda: setattr(result, "notes", ()),
        lambda: setattr(result[2], "score", 1),
        lambda: result[2].lambdas.update({"2": 1}),
        lambda: result.table.inputs.fill(0),
    ):
        with pytest.raises((AttributeError, TypeError, ValueError)):
            change()


def test_a_result_prints_pickles_and_turns_into_json():
    result = pickle.loads(pickle.dumps(analyze(INVENTED)))
    assert "F 1.000000 no yes A, F (*)" in " ".join(repr(result).split())
    assert json.loads(json.dumps(result["F"].lambda_ranges)) == {"A": [0, 1], "F": [0, 1]}


def test_progress_counts_rows_up_to_the_total():
    heard = []
    values = np.random.default_rng(1).integers(1, 60, (3000, 2))
    analyze(Table(values[:, 0], values[:, 1]), progress=lambda done, total: heard.append((done, total)))
    assert len(heard) > 1
    assert (heard, heard[-1]) == (sorted(heard), (3000, 3000))


def test_a_unit_with_no_super_efficiency_stays_ahead_of_an_efficient_mix():
    ranks = column(analyze(Table([[1, 8], [2, 4], [3, 3], [4, 2], [8, 1], [6, 6]], [1] * 6), "bcc output"), "rank")
    assert ranks == [None, None, 5, None, None, 6]


def test_a_result_is_a_collection_of_units_by_name():
    result = analyze(INVENTED)
    assert [unit.name for unit in reversed(result)] == list("GFEDCBA")
    assert ("e" in result, "Z" in result) == (True, False)
    for units in ("E", result["E"], ["E", result["F"]]):
        result.find_ranges(units)
    with pytest.raises(MrsError, match='no unit "Z"'):
        result.find_ranges(["Z"])


def test_a_name_without_its_period_is_shown_with_its_latest_one():
    result = analyze(Table([1, 2, 3], [1, 1, 1], list("AAB"), period=[2024, 2023, 2025]))
    with pytest.raises(MrsError, match='has its period too, as in "A 2024"'):
        result["a"]
