"""The bootstrap's corrected scores and intervals, in words and as a chart."""

from xl_mrs.report.extras.extra import Extra, latest, mean, numbers
from xl_mrs.report.words import shortened, when
from xl_mrs.report.writing import charts, style
from xl_mrs.report.writing.charts import Series, range_chart
from xl_mrs.results.result_table import ResultTable


def _findings(found: ResultTable) -> dict[str, str]:
    found = latest(found)
    score, corrected, lower, upper = (mean(numbers(found, key)) for key in ("score", "corrected", "lower", "upper"))
    text = (
        "Scores flatter, since even the best of these units may not be the best possible. "
        f"Corrected for that, the mean falls from {score:.2f} to {corrected:.2f}. "
        f"On average, a unit's confidence interval is {upper - lower:.2g} wide."
    )
    return {f"Margin of error{when(found.table)}": text}


def _chart(found: ResultTable, data: charts.ChartData) -> charts.Chart:
    found = latest(found)
    corrected = numbers(found, "corrected")
    return range_chart(
        data,
        f"Scores{when(found.table)} with their margin of error",
        "Score (higher is better)",
        [shortened(name, 20) for name in found.column("name")],
        Series("Confidence interval", numbers(found, "lower"), numbers(found, "upper")),
        {
            "Score as measured": (numbers(found, "score"), "diamond", style.ORANGE),
            "Corrected score": (corrected, "circle", style.NAVY),
        },
        order_by=corrected,
    )


EXTRA = Extra(findings=_findings, chart=_chart)
