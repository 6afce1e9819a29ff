"""The MRS tab: `vba/ribbon.xml`, filled in from the lists of templates, marks, choices and analyses."""

from collections.abc import Iterable, Iterator
from string import Template
from xml.sax.saxutils import quoteattr

from xl_mrs.analyses.catalog import ANALYSES
from xl_mrs.data.roles import Side
from xl_mrs.dea.models import MODELS
from xl_mrs.excel.choices import KINDS, MODEL_TICKS, READING_TICKS, Tick, items
from xl_mrs.excel.templates import TEMPLATES
from xl_mrs.files import shipped
from xl_mrs.reading.layout.marks import PLAIN, PRICES
from xl_mrs.reading.marking import BY_KEY, plural

_CALLBACKS = {
    "button": {"onAction": "MrsPressed"},
    "checkBox": {"getPressed": "MrsIsTicked", "onAction": "MrsTicked"},
    "dropDown": {
        "getItemCount": "MrsItemCount",
        "getItemLabel": "MrsItemLabel",
        "getSelectedItemIndex": "MrsSelectedItem",
        "onAction": "MrsItemChosen",
    },
}
_MEANINGS = {
    "IN": "A unit cannot control a fixed input.",
    "ON": "A unit cannot control a fixed output.",
    "OBad": "Less of such an output, like CO2, is better.",
    "C": "A price's header is the name of its input. The cost and profit models read it.",
    "P": "A price's header is the name of its output. The revenue and profit models read it.",
    "Z": "A link is made in the first of two stages, and used in the second.",
    "Period": "The table then has one row for each unit and period.",
    "Group": "The analysis Groups gives each group a frontier of its own.",
}


def ribbon() -> str:
    """The tab's XML."""
    parts = {
        "templates": (
            _control("button", f"Template_{name}", f"template {name}", *texts) for name, texts in TEMPLATES.items()
        ),
        "input_marks": _marks("input"),
        "output_marks": _marks("output"),
        "reading_ticks": _ticks(READING_TICKS),
        "drop_downs": _drop_downs(),
        "model_ticks": _ticks(MODEL_TICKS),
        "analyses": (
            _control(
                "button", f"Analysis_{name}", f"analysis {name}", each.title + "..." * bool(each.options), each.summary
            )
            for name, each in ANALYSES.items()
        ),
    }
    skeleton = Template((shipped("vba") / "ribbon.xml").read_text(encoding="utf-8"))
    return skeleton.substitute({name: "\n".join(controls) for name, controls in parts.items()})


def _marks(side: Side) -> Iterator[str]:
    """The other marks of one side. Those of neither side are in both menus."""
    sides = {mark: of for of, mark in PRICES.items()}
    for key, mark in BY_KEY.items():
        if mark != PLAIN[side] and (mark.role.side if mark.role else sides.get(mark, side)) == side:
            tip = f"Put {mark.tag} before the headers of the selected columns. {_MEANINGS.get(key, '')}".strip()
            yield _control("button", f"Mark_{side}_{key}", f"mark {key}", f"Mark as {plural(mark)}", tip)


def _ticks(groups: Iterable[Iterable[Tick]]) -> Iterator[str]:
    for group in groups:
        for word, label, tip in group:
            yield _control("checkBox", f"Tick_{word}", f"word {word}", label, tip)


def _drop_downs() -> Iterator[str]:
    for kind, (label, tip) in KINDS.items():
        widest = max((text for model in MODELS for _, text in items(kind, model)), key=len)
        yield _control("dropDown", f"Choice_{kind}", kind, label, tip, sizeString=f"{widest}MM")


def _control(kind: str, name: str, tag: str, label: str, tip: str, **further: str) -> str:
    attributes = {"id": f"mrs{name}", "tag": tag, "label": label, "screentip": label, "supertip": tip, **further}
    attributes |= {event: f"MrsRibbon.{procedure}" for event, procedure in _CALLBACKS[kind].items()}
    return f"<{kind} {' '.join(f'{key}={quoteattr(value)}' for key, value in attributes.items())}/>"
