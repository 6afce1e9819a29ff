"""Tables whose headers name their role, as "Input 1", x1 and "Insumo 1" do."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import pairwise

from xl_mrs.data.labels import folded
from xl_mrs.reading.layout import vocabulary
from xl_mrs.reading.layout.columns import holds_numbers, labels_units, refuse_workings
from xl_mrs.reading.layout.headers import Header, has_sides, the_column, the_columns
from xl_mrs.reading.layout.marks import INPUT, LINK, OUTPUT, SIDES, USE_TAGS, Mark, labelled, tagged, worded
from xl_mrs.reading.layout.roles.inference import inferred
from xl_mrs.reading.sheet import Positions, Sheet
from xl_mrs.wording import quoted

Convention = Callable[[str], Mark | None]


def _matching(pattern: re.Pattern[str], text: str) -> Mark | None:
    match = pattern.fullmatch(unicodedata.normalize("NFKC", text[:200]))
    return match and (INPUT if match[1] else OUTPUT)


def _convention(pattern: str) -> Convention:
    """The convention whose pattern's first group matches for an input, and the second for an output."""
    return partial(_matching, re.compile(pattern, re.IGNORECASE))


_LETTER_AND_DASH = _convention(r"(?:([ix])|([oy]))(?:\s+[-–—:]|[-–—]\s).+")  # not "X-rays"
FIRM = (
    _convention(r"(?:.*[\W_])?(?:(inputs?)|(outputs?))(?:[\W\d_].*)?"),
    _convention(r"\W+(?:(i)|(o))\W+"),
    _convention(r"(?:(in?p?)|(o|out))(?:[ _.-]?\d+(?:[\W_].*)?|[_:].+)?"),
    _convention(r"(?:(x)|(y))(?:[ _.-]?\d+(?:[\W_].*)?|[_:].+)?"),
    _convention(r".*[(\[{](?:([ix])|([oy]))_?\d+[)\]}].*"),
)
# These may be chance: "Entradas" are tickets too. So a gap between the columns counts for more.
LOOSE = (
    worded,
    _LETTER_AND_DASH,
    _convention(r"(?:(i)|(o))[-–—.].+"),
    _convention(r".+[_.](?:(i|in)|(o|out))"),
    _convention(r"(?:(i)|(o))/?p[ _.-]?\d+(?:[\W_].*)?"),
    _convention(r".+[ _(](?:(x)|(y))(?:\d+|\))"),
)
_NUMBERED = re.compile(r"(\D+)(\d{1,3})")
_ABOUT_VARIABLES = re.compile(r"price|weight|slack|target|result", re.IGNORECASE)


def named_role(text: str) -> Mark | None:
    """The mark that any convention gives a name, such as that of a file. The input prices are no inputs."""
    if _ABOUT_VARIABLES.search(text):
        return None
    return next(filter(None, (convention(text) for convention in (worded, *FIRM, *LOOSE))), None)


def by_convention(conventions: Sequence[Convention], sheet: Sheet, row: int) -> Header | None:
    """This row as the header, if its texts follow one of the conventions."""
    texts = sheet.texts_across(row)
    for convention in conventions:
        marks = {column: mark for column, text in enumerate(texts) if text and (mark := convention(text))}
        if not has_sides(sheet, marks) or not len(body := sheet.rows_with_numbers(row + 1, marks)):
            continue
        derived = _derived(texts, marks)
        numeric = [c for c in range(len(texts)) if c not in derived and holds_numbers(sheet, body, c)]
        # A column of words that is headed "Produto" names products.
        words = [c for c in marks if convention is worded and c not in numeric and labelled(texts[c])]
        marks = {column: mark for column, mark in marks.items() if column not in {*derived, *words}}
        if not has_sides(sheet, marks):
            continue
        others = [c for c in numeric if c not in marks and not tagged(texts[c]) and not worded(texts[c])]
        if any(not texts[c] and c - 1 in marks for c in others):
            return None  # a header may be meant for several columns
        if not all(_is_plain(texts[column]) for column in marks) and any(
            texts[c] and not labels_units(sheet, body, texts[c], c) for c in others
        ):
            return None  # beside other measures, "Input cost" is one of many, and X and Y are a place on a map
        for column in marks:
            refuse_workings(sheet, texts, column)
        links = [c for c, text in enumerate(texts) if _heads_a_link(text) and holds_numbers(sheet, body, c)]
        if not any(mark == OUTPUT for column, mark in marks.items() if column not in links):
            links = []
        header = inferred(sheet, range(row, row + 1), texts, marks | dict.fromkeys(links, LINK), "the headers' names")
        if header and links:
            note = f"Read as made in one stage and used in the next: {the_columns(sheet, texts, links)}."
            return header.noting(f"{note} If that is not so, {USE_TAGS}.")
        return header
    return None


def near_misses(sheet: Sheet, header: Header, rows: Positions, unused: Sequence[int]) -> Iterator[str]:
    """A note on each unused column that is headed almost like the next of a numbered series, as "Iy2" is after "y1"."""
    for side in SIDES if header.inferred else ():
        series = [match for column in header.side(side) if (match := _NUMBERED.fullmatch(header.texts[column]))]
        free = set(range(1, len(series) + 2)) - {int(match[2]) for match in series}
        for column in unused if series else ():
            own = _NUMBERED.fullmatch(folded(header.texts[column]))
            if own and int(own[2]) in free and holds_numbers(sheet, rows, column):
                due = series[0][1] + own[2]
                if difflib.get_close_matches(folded(due), [own[0]], cutoff=0.75):
                    name = the_column(sheet, header.texts, column)
                    yield f"{name} continues the {side}s' numbers, and may be an {side}. If so, head it {quoted(due)}."


def _heads_a_link(text: str) -> bool:
    """As in "Intermediate output 1"."""
    return vocabulary.LINKS.fullmatch(re.sub(r"[\W\d_]*(?:\(.*)?$", "", vocabulary.plain(text), count=1)) is not None


def _is_plain(text: str) -> bool:
    """Whether a header leaves no doubt that it means a role."""
    only_a_role = worded(text) and labelled(text) and not text.endswith(("s", ")"))
    return bool(re.search(r"\d", text) or only_a_role or _LETTER_AND_DASH(text))


def _derived(texts: Sequence[str], columns: Collection[int]) -> set[int]:
    """The columns whose headers are built on those of `columns`: "x1 slack" beside "x1", "Y/X" or "Output/Input"."""
    words = list(map(_words, texts))
    numbered = {own for own in (words[column] for column in columns) if len(own) == 2 and own[1].isdigit()}
    return ratios(texts, columns) | {
        column
        for column, own in enumerate(words)
        if {"input", "output", "/"} <= set(own) or (own not in numbered and not numbered.isdisjoint(pairwise(own)))
    }


def ratios(texts: Sequence[str], columns: Collection[int]) -> set[int]:
    """The columns whose headers divide one of `columns` by another, as "Loans/Staff" and "Loans per staff" do."""
    named = {_words(texts[column]) for column in columns}
    parts = (re.split(r"/| per ", text, flags=re.IGNORECASE) for text in texts)
    return {column for column, own in enumerate(parts) if len(own) == 2 and named.issuperset(map(_words, own))}


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+|\d+|/", text.lower()))
