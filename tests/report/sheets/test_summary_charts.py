"""The frontier as a line."""

import numpy as np
import pytest

from xl_mrs import Table, analyze
from xl_mrs.report.sheets.summary_charts import frontier_plot


@pytest.mark.parametrize(
    ("inputs", "outputs", "model", "line"),
    [
        ([1, 2, 10], [1, 4, 2], "bcc", [(1, 0), (1, 1), (2, 4), (11, 4)]),
        ([1, 2, 10], [1, 4, 2], "ccr", [(0, 0), (2, 4), (2.2, 4.4)]),
        ([[2, 8], [4, 1], [10, 10]], [2, 1, 1], "ccr", [(1, 11), (1, 4), (4, 1), (11, 1)]),
        ([1, 1, 1], [[1, 10], [10, 1], [2, 2]], "bcc", [(0, 10), (1, 10), (10, 1), (10, 0)]),
        ([1, 2, 10], [1, 4, 2], "radial fdh", [(1, 0), (1, 1), (2, 1), (2, 4), (11, 4)]),
        ([1, 1, 1], [[1, 10], [10, 1], [1, 1]], "radial fdh", [(0, 10), (1, 10), (1, 1), (10, 1), (10, 0)]),
    ],
)
def test_the_frontier_is_drawn_where_the_data_has_two_dimensions(inputs, outputs, model, line):
    assert frontier_plot(analyze(Table(inputs, outputs), model)).line == pytest.approx(np.array(line))


def test_no_frontier_is_drawn_where_a_plane_would_mislead():
    assert frontier_plot(analyze(Table([[2, 8], [4, 1], [10, 10]], [2, 1, 1]), "bcc")) is None


def test_an_undesirable_output_is_drawn_as_something_to_have_less_of():
    table = Table([1, 1, 1], [[1, 4], [1, 1], [1, 10]], output_names=["Power", "CO2"], bad=["CO2"])
    drawn = frontier_plot(analyze(table, "erm"))
    assert drawn.axes == ("x1 (input)", "CO2 (less is better)")
    assert drawn.line == pytest.approx(np.array([(1, 11), (1, 1), (1.1, 1)]))
    assert frontier_plot(analyze(table, "ddf weak")) is None
