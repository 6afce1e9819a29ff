"""Finding the picked unit on the other sheets. It is found by name, so sorting a sheet breaks nothing."""

from dataclasses import dataclass

from xl_mrs.report.extent import Extent
from xl_mrs.report.writing import style
from xl_mrs.report.writing.formula import EXACT, IF, IFERROR, INDEX, SMALL, SUM, Term, find, positions, span, term
from xl_mrs.report.writing.page import Page
from xl_mrs.report.writing.tables import Key, Placed

_BY_UNIT = ("Data", "Scores", "Targets", "Weights", "Trade-offs", "Lambdas")
# Array formulas read these. Inside one, INDEX gives an array of one cell, which Gnumeric does not stretch to fit.
_HELD = {("Scores", "mrs"): "Its peers", ("Data", "panel unit"): "Its unit", ("Data", "period"): "Its period"}


@dataclass(frozen=True)
class Pick:
    """Where the picked unit stands. Each row is a cell of the page, counted from the first row under the header."""

    sheets: dict[str, Placed]
    name: Term
    rows: dict[str, Term]
    peer_count: Term  # of its rows on Peers
    peer_rows: list[Term]  # 0 past the last peer
    held: dict[tuple[str, Key], Term]  # values that stand in cells of the page

    def has(self, sheet: str, key: Key) -> bool:
        """Whether the report has that column."""
        return sheet in self.sheets and key in self.sheets[sheet].columns

    def read(self, sheet: str, key: Key) -> Term:
        """The picked unit's value in a column."""
        return self.held.get((sheet, key), INDEX(self.sheets[sheet].cells(key), self.rows[sheet]))

    def look(self, sheet: str, key: Key) -> style.Look:
        """The look of a figure that is read from a column."""
        return style.figure(self.sheets[sheet].columns[key].number_format)

    def read_peers(self, key: Key) -> list[Term]:
        """The picked unit's values in a column of Peers, with empty text past its last peer."""
        column = self.sheets["Peers"].cells(key)
        return [IF(row > 0, INDEX(column, row), "") for row in self.peer_rows]


def look_up(
    page: Page, top: int, left: int, picked: Term, sheets: dict[str, Placed], extent: Extent, most_peers: int
) -> Pick:
    """Write the look-ups in two columns of the page."""
    label, figure = style.GUIDE | style.LEFT, style.GUIDE | style.figure(None)

    def line(offset: int, text: str, formula: Term) -> Term:
        page.write(top + offset, left, text, label)
        return page.calculate(top + offset, left + 1, formula, figure)

    # Excel drops a leading apostrophe from whatever is entered in a cell.
    names = sheets["Targets"].cells("unit")
    name = line(0, "Look-ups for", INDEX(names, IFERROR(find(picked, names), find(term("'") & picked, names))))
    rows = {
        sheet: line(offset, f"Its place on {sheet}", find(name, row_names(sheets[sheet])))
        for offset, sheet in enumerate(filter(sheets.__contains__, _BY_UNIT), 1)
    }
    units = sheets["Peers"].cells("unit")
    peer_count = line(len(rows) + 1, "Its rows on Peers", SUM(IF(EXACT(units, name), 1, 0)))
    titles = _HELD | {("Data", each.column): f"Its {each.column}" for each in extent.result.study.peer_rule.partitions}
    wanted = [(sheet, key) for sheet, key in titles if key in sheets[sheet].columns]
    held: dict[tuple[str, Key], Term] = {
        (sheet, key): line(offset, titles[sheet, key], INDEX(sheets[sheet].cells(key), rows[sheet]))
        for offset, (sheet, key) in enumerate(wanted, len(rows) + 2)
    }

    first = top + len(rows) + len(held) + 2
    numbered = label | {"num_format": '"Place of peer "0'}
    slots = span([page.write(first + slot, left, slot + 1, numbered) for slot in range(most_peers)])
    # A text never counts in SMALL, and one formula for all the peers searches the sheet only once.
    places = IF(EXACT(units, name), positions(units), "")
    peer_rows = page.calculate_down(first, left + 1, IFERROR(SMALL(places, slots), 0), figure)
    return Pick(sheets, name, rows, peer_count, page.cells(first, left + 1, peer_rows), held)


def row_names(sheet: Placed) -> Term:
    """The name of each row of a sheet. A panel's Data keeps the unit and the period apart, as they were read."""
    if "unit" in sheet.columns:
        return sheet.cells("unit")
    return sheet.cells("panel unit") & " " & sheet.cells("period")
