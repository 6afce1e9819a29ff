"""Calling Python as the add-in does on Windows: through xlwings' DLL, which starts it, and then through COM."""

import ctypes
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from xl_mrs.errors import MrsError
from xl_mrs.excel.xlwings_parts import xlwings_version

_START_IF_NEEDED = 1  # a mode of XLPyDLLActivateAuto


class _Variant(ctypes.Structure):
    """COM's VARIANT, as far as it holds a pointer."""

    _fields_ = (
        ("type", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("unused", ctypes.c_void_p),
    )


class ComServer:
    """The Python that `command` starts. It ends with this process. MrsError if it does not start."""

    def __init__(self, dll_folder: str, command: str) -> None:
        self._com = import_module("pythoncom")
        bits = 8 * ctypes.sizeof(ctypes.c_void_p)
        dll = import_module("ctypes").WinDLL(str(Path(dll_folder, f"xlwings{bits}-{xlwings_version()}.dll")))
        result = _Variant()
        if dll.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), _START_IF_NEEDED):
            raise MrsError(ctypes.wstring_at(result.pointer).splitlines()[0])
        self.dispatch = self._com.ObjectFromAddress(result.pointer, self._com.IID_IDispatch)

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        """The answer to one of `calls.CALLS`."""
        member, method = self.dispatch.GetIDsOfNames("CallUDF"), self._com.DISPATCH_METHOD
        return self.dispatch.Invoke(member, 0, method, True, "xl_mrs.excel.udfs", name, array(arguments))


def array(items: Sequence[Any]) -> Any:
    """What VBA's `Array(...)` makes. Left to itself, pywin32 would merge nested sequences into one array."""
    com = import_module("pythoncom")
    return import_module("win32com.client").VARIANT(com.VT_ARRAY | com.VT_VARIANT, list(items))


def main(dll_folder: str, command: str) -> None:
    """Ask for the peer of a unit that uses twice its input, and exit with any fault. `doctor` runs this."""
    try:
        server = ComServer(dll_folder, command)
    except MrsError as error:
        sys.exit(str(error))
    token = server.call("keep_table", [array([[["Unit", "(I)x", "(O)y"], ["A", 1.0, 1.0], ["B", 2.0, 1.0]]])])
    answer = server.call("formula", ["MRS", None, array([token, array(["B"])])])
    if answer != "A":
        sys.exit(f"the formula gave {answer!r}")


if __name__ == "__main__":
    main(*sys.argv[1:])
