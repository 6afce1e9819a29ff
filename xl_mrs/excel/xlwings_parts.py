"""What is taken from the installed xlwings: its version, its files, its VBA, and the only safe way to import it."""

import atexit
import re
import sys
from importlib import import_module, metadata
from pathlib import Path
from types import ModuleType

from xl_mrs.errors import MrsError
from xl_mrs.files import shipped

PROJECT = "xl_mrs"
FILE_NAME = f"{PROJECT}.xlam"


def xlwings_version() -> str:
    """The version, found without the slow import."""
    return metadata.version("xlwings")


def xlwings_file(name: str) -> Path:
    """A file of the package, found without the slow import."""
    return Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{name}")))


def import_xlwings() -> ModuleType:
    """xlwings, without the hooks that it sets to run when Python exits.

    On Windows the hook force-kills every Excel that shows no workbook, with any unsaved work. On macOS it asks for
    leave to control Excel, to run a macro that we do not have.
    """
    try:
        return import_module("xlwings")
    finally:  # an import that fails halfway has set the hook too
        for name in ("xlwings._xlwindows", "xlwings._xlmac"):
            if name in sys.modules:
                atexit.unregister(sys.modules[name].cleanup)


def xlwings_class(original: str) -> str:
    """The part of `xlwings_custom_addin.bas` that reaches Python, made safe for an add-in.

    It keeps xlwings' licence, its declarations and its `XLPy` function. It becomes a class, so that no formula can call
    into it, and `vba/xlwings_procedures.cls` stands in for the procedures that let a workbook choose what is started.
    """
    head = _found(r"\A.*?(?=^Public Function RunPython\()", original)
    head = _changed(head, r'^Attribute VB_Name = "xlwings"\n', "Option Explicit\n", 1)
    head = _changed(head, r"^#Const App = .*\n", "", 1)
    head = _changed(head, r'PROJECT_NAME As String = "myaddin"', f'PROJECT_NAME As String = "{PROJECT}"', 1)
    head = _changed(head, r"^Public Const ", "Private Const ", 2)
    head = _changed(head, r"^( +)Declare ", r"\1Private Declare ", 5)
    _found(rf'XLPyDLLName As String = "xlwings64-{re.escape(xlwings_version())}\.dll"', head)
    entry = _found(r"^Function XLPy\(\)\n +XLPyLoadDLL\n[^\n]*\(XLPy, XLPyCommand, 1\)[^\n]*\nEnd Function\n", original)
    ours = (shipped("vba") / "xlwings_procedures.cls").read_text(encoding="ascii")
    return f"{head}{entry}\n{ours}"


def _found(pattern: str, text: str) -> str:
    if match := re.search(pattern, text, re.MULTILINE | re.DOTALL):
        return match[0]
    raise _unfamiliar()


def _changed(text: str, pattern: str, replacement: str, times: int) -> str:
    changed, count = re.subn(pattern, replacement, text, flags=re.MULTILINE)
    if count != times:
        raise _unfamiliar()
    return changed


def _unfamiliar() -> MrsError:
    return MrsError(
        f"The VBA of xlwings {xlwings_version()} is not as xl-mrs expects, so no add-in was built. "
        'Get a newer xl-mrs, or put xlwings 0.37.8 beside this one: "uv tool install --with xlwings==0.37.8 .", '
        '"pipx inject --force xl-mrs xlwings==0.37.8" or "pip install xlwings==0.37.8".'
    )
