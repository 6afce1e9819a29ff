"""The units that the user leaves out, and the values that the table lacks."""

import difflib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.labels import folded, without_point_zero
from xl_mrs.errors import MrsError
from xl_mrs.reading.body import Body
from xl_mrs.reading.layout.roles.lookup import split_names
from xl_mrs.reading.request import Items
from xl_mrs.reading.values import gaps
from xl_mrs.wording import listed, quoted


def excluded(bodies: Sequence[Body], exclude: Items) -> tuple[list[NDArray[np.bool_]], list[str]]:
    """Which units of each body are to be left out, and a note. In a panel, "Leeds" is all its rows."""
    masks = [np.zeros(len(body.rows), bool) for body in bodies]
    if not exclude:
        return masks, []
    places: dict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for part, body in enumerate(bodies):
        for unit, spellings in enumerate(zip(body.names, body.full_names, strict=True)):
            for name in set(spellings):
                places[folded(name)].append((part, unit, name))
    left_out: dict[str, None] = {}
    for name in split_names(exclude, places):
        if not (alike := places.get(folded(name)) or places.get(folded(without_point_zero(name)))):
            close = difflib.get_close_matches(folded(name), places, n=1)
            cure = f"Did you mean {quoted(places[close[0]][0][2])}?" if close else "Give its name as the table has it."
            raise MrsError(f"There is no unit {quoted(name)} to exclude. {cure}")
        if _are_several_units(bodies, alike):
            alike = [place for place in alike if place[2] == name] or alike
        for part, unit, spelling in alike:
            masks[part][unit] = True
            left_out[spelling] = None
    return masks, [f"Left out, as was asked: {listed(map(quoted, left_out))}."]


def without(body: Body, left_out: NDArray[np.bool_]) -> Body:
    """The body without some of its units. Raises if none is left."""
    if left_out.all():
        raise MrsError(body.sheet.problem("Every unit is left out, so there is nothing to compare. Leave out fewer."))
    return body.take(np.flatnonzero(~left_out)) if left_out.any() else body


def with_missing_rule(bodies: Sequence[Body], rule: str | None) -> tuple[Sequence[Body], list[str]]:
    """The joined bodies after "zero" or "drop" is applied to their gaps, and a note that lists those."""
    if rule is None:
        return bodies, []
    found = [gaps(body.sheet, body.rows, body.header.variables) for body in bodies]
    if rule == "drop":
        lacking = np.asarray(np.hstack(found).any(axis=1))
        names = [quoted(name) for name, lacks in zip(bodies[0].full_names, lacking, strict=True) if lacks]
        notes = [f"Left out, since a value is missing: {listed(names)}."] if names else []
        return [without(body, lacking) for body in bodies], notes
    return [_with_zeros(body, cells) for body, cells in zip(bodies, found, strict=True)], []


def _with_zeros(body: Body, cells: NDArray[np.bool_]) -> Body:
    """A row with only a name may be a heading, so it is not made a unit of zeros."""
    sheet, variables = body.sheet, body.header.variables
    cells = cells & sheet.kinds[body.rows][:, variables].any(axis=1, keepdims=True)
    if not cells.any():
        return body
    places = (
        f"{sheet.address(body.rows[unit], variables[i])} ({quoted(body.names[unit])})"
        for unit, i in np.argwhere(cells).tolist()
    )
    notes = (*body.value_notes, f"Missing, and counted as 0: {listed(places)}.")
    return replace(body, values=np.where(cells, 0.0, body.values), value_notes=notes)


def _are_several_units(bodies: Sequence[Body], alike: Sequence[tuple[int, int, str]]) -> bool:
    """Whether one period of one table has two of these rows, as it may have both "AB" and "Ab"."""
    periods = {part: bodies[part].periods for part in {place[0] for place in alike}}
    return len({(part, (own := periods[part]) and own[unit]) for part, unit, _ in alike}) < len(alike)
