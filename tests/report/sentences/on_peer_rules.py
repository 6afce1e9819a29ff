"""The ledger's entries for groups with frontiers of their own, and for rows that are no peers."""

import re

from tests.report.sentences.ledger import are_named, count, enough, items, shows


def apart(f):
    return [row for row in f.rows if row not in f.counted]


def peers_of_own_group(f, earlier):
    """Whether each row's frontier is just that group, or those groups, in every period that it spans."""
    level = [int(group) if earlier else group for group in f.table.group]
    return ("nested" if earlier else "separate") in f.words and all(
        set(f.judge.allowed(row))
        == {j for j in f.counted if level[j] == level[row] or (earlier and level[j] < level[row])}
        and set(f.result[f.table.names[row]].mrs) <= set(f.judge.names(f.frontier(row)))
        for row in f.rows
    )


def are_small_levels(f, least, text):
    def units(group):
        return len({f.table.names[j].split()[0] for j in f.judge.allowed(f.table.group.index(group))})

    return all(int(size) == units(group) < int(least) for group, size in re.findall(r'"(\w+)" \((\d+)\)', text))


def stands(f, figure, place):
    side = {"behind": 1, "on": 0, "beyond": -1}[place]
    scored = (row for row in apart(f) if f.score(row) is not None)
    return any(shows(figure, f.score(row)) and (f.behind(row) > 0) - (f.behind(row) < 0) == side for row in scored)


def compared_with(f, group, earlier_groups, period, earlier_periods, but):
    """Whether the sentence picks out the rows of the card's frontier."""

    def admits(label, named, earlier):
        return not named or label == named or (bool(earlier) and int(label) < int(named))

    rows = [
        j
        for j in (f.counted if but else f.rows)
        if admits(group and f.table.group[j], group, earlier_groups)
        and admits(period and f.table.period[j], period, earlier_periods)
    ]
    return rows == f.frontier(f.unit)


ON_THE_CARD = {
    r"Compared with (?:all )?the units(?: of group (\w+)( and of the groups before it)?)?"
    r"(?: in (\d+)( or earlier)?| in all periods)?(, except the rows that are no peers)?\.": compared_with,
    r"It is one of those itself\.": lambda f: f.unit in apart(f),
}
CLAIMS = ON_THE_CARD | {
    r"(\d+) of the (\d+) units? \w+ efficient: no .* among those that (?:it is|they are) compared with\.": (
        lambda f, k, n: (int(k), int(n)) == (count(f.latest, f.efficient), len(f.latest))
    ),
    r"A unit is compared only with its own group( and those before it)?\.": peers_of_own_group,
    r'Under "\w+", a unit is only ever compared with its own group( and those before it)?, .*': peers_of_own_group,
    r"A unit's peers come from its own group and those before it, in the order (.*)\.": lambda f, text: (
        peers_of_own_group(f, True) and items(text.replace('"', "")) == sorted(set(f.table.group), key=int)
    ),
    r'All the units are in one group, so "(\w+)" changes nothing\.': lambda f, word: (
        list(map(f.score, f.rows)) == list(map(f.under((word, "")).score, f.rows))
    ),
    r"With fewer than (\d+) units, many may look efficient in their group and those .* rival: (.*)\.": are_small_levels,
    r"A unit is rated only by those that it is compared with, so it is ranked in its group\.": lambda f: (
        len({tuple(f.frontier(row)) for row in f.latest}) == len(set(f.table.group))
    ),
    r"Scored against the others, but never a peer: (.*)\.": lambda f, text: (
        are_named(text.replace('"', ""), f.judge.names(apart(f)))
        and not any(set(unit.mrs) & set(f.table.no_peer) for unit in f.result)
    ),
    r"The table has too few (units|rows) that may be peers \((\d+)\) for .*": lambda f, _, n: (
        int(n) == len(f.counted) < enough(f)
    ),
    r"A row that is no peer can score beyond the frontier, or have no solution\.": lambda f: bool(apart(f)),
    r"The rows that are no peers come last, and have no rank and no scale efficiency\.": lambda f: (
        {(unit.rank, unit.scale_efficiency) for unit in f.result if unit.row in apart(f)} == {(None, None)}
    ),
    r"Every change leads into or out of a row that is no peer, so none is averaged\.": lambda f: (
        f.changes and not f.counted_changes
    ),
    r"Moved to another group: (\w+)\.": lambda f, unit: (
        len({f.table.group[f.row(f"{unit} {p}")] for p in f.table.period}) > 1
    ),
    r"Some units moved to another group, which counts as a change too\.": lambda f: (
        len({(name.split()[0], group) for name, group in zip(f.table.names, f.table.group, strict=True)})
        > len(f.latest)
    ),
    r"It scores (\S+), (behind|on|beyond) the others' frontier\.": stands,
    r"It has no score: no mix of the others can match it\.": lambda f: any(
        f.score(row) is None and not f.is_matched(row) for row in apart(f)
    ),
    r"Its peers: (.*)\.": lambda f, text: any(", ".join(f.judge.names(f.verdict(row).mrs)) == text for row in apart(f)),
    r'Some figures have no solution, since no row may be a peer in period "(\d+)"\.': lambda f, period: (
        period in f.table.period and period not in {f.table.period[row] for row in f.counted}
    ),
}
DEFINITIONS = [
    r"Such a change is partly that of the frontier that the unit is set against\.",
    r"A row, such as a plan, that is scored against the others but changes none of their answers\.",
    r'To compare a unit with its own group alone, add "separate" .*|Add "nested" for numbered groups .*',
    r'To compare the groups with each other, leave out "\w+"\.|(?:(?:\d+|a)(?:, )?)+\.',
]
