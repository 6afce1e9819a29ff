"""What a user can get wrong, and where."""

from dataclasses import dataclass

from xl_mrs.cures import IN_PYTHON, OptionNames, for_host
from xl_mrs.wording import cut_short

MOST_PROBLEMS = 200  # of one sort that are looked for at once
_MOST_SHOWN = 10


@dataclass(frozen=True)
class Problem:
    """What is wrong and its cure, with the cell where there is one."""

    text: str
    cell: str | None = None
    sheet: str | None = None
    file: str | None = None  # only where the table comes from several

    @property
    def message(self) -> str:
        """The place and the text, with any cure still to be worded."""
        parts = (self.file and f'File "{self.file}"', self.sheet and f'Sheet "{self.sheet}"', self.cell)
        place = ", ".join(filter(None, parts))
        return f"{place}: " + self.text if place else self.text

    def __str__(self) -> str:
        return for_host(self.message, IN_PYTHON)


class MrsError(Exception):
    """One or more problems that the user can put right."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__(*self.problems)

    def worded(self, options: OptionNames) -> str:
        """The first problems, one on a line, in the words of a host that has these options."""
        lines = [for_host(problem.message, options) for problem in self.problems]
        return "\n".join(cut_short(lines, _MOST_SHOWN, "... and {} more."))

    def __str__(self) -> str:
        return self.worded(IN_PYTHON)


class UnknownUnitError(MrsError, KeyError):
    """No unit has that name. A formula shows it as #N/A."""
