"""The role of a variable: which side it is on, whether less of it is better, and whether the unit controls it."""

from dataclasses import dataclass
from typing import Literal

Side = Literal["input", "output"]


@dataclass(frozen=True)
class Role:
    """Code asks a role these questions, and never infers the answers from a column's position."""

    side: Side
    undesirable: bool = False  # an output such as CO2
    fixed: bool = False  # it constrains the mix, but the unit cannot change it

    @property
    def less_is_better(self) -> bool:
        """True of inputs and of undesirable outputs."""
        return self.side == "input" or self.undesirable

    @property
    def title(self) -> str:
        """The role in words, such as "fixed input"."""
        return "fixed " * self.fixed + "undesirable " * self.undesirable + self.side

    @property
    def tag(self) -> str:
        """What marks the role in front of a header."""
        if self.undesirable:
            return "(OBad)" + "(ON)" * self.fixed
        return f"({self.side[0].upper()}{'N' * self.fixed})"
