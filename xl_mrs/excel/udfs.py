"""Python as Excel for Windows reaches it: xlwings' COM server, whose `CallUDF` finds our calls in this module."""

from collections.abc import Callable

from xl_mrs.excel.calls import CALLS
from xl_mrs.excel.xlwings_parts import import_xlwings

_xlwings = import_xlwings()


def serve(class_id: str) -> None:
    """Answer Excel until it closes. xlwings' DLL chooses the `class_id` under which it looks for us."""
    _xlwings.serve(class_id)


def _exposed(name: str, call: Callable[..., object]) -> object:
    """An xlwings function whose arguments come as VBA sent them."""

    def function(*given):  # type: ignore[no-untyped-def]  # xlwings would take annotations for converters
        return call(*given)

    function.__name__ = name
    return _xlwings.func(_xlwings.arg("*given", "raw")(function))


globals().update({name: _exposed(name, call) for name, call in CALLS.items()})
