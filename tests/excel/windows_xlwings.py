"""xlwings as it is on Windows, with pywin32 stubbed: its real decorators, converters and `CallUDF`."""

import ctypes
import datetime
import importlib
import sys
from contextlib import contextmanager
from unittest import mock

from xl_mrs.excel.xlwings_parts import import_xlwings

_PYWIN32 = [
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process", "win32timezone"),
    *(f"win32com{part}" for part in ("", ".client", ".server", ".server.util", ".server.dispatcher", ".server.policy")),
]


class ComTime(datetime.datetime):
    """pywin32 delivers a date as its own subclass, in UTC."""


@contextmanager
def server():
    """The object that xlwings' DLL hands to VBA."""
    stubs = {name: mock.MagicMock(name=name, __file__=name) for name in _PYWIN32}
    stubs["pywintypes"].TimeType = ComTime
    stubs["win32com"].server.util.unwrap.side_effect = ValueError("not a COM object")
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(stubs["win32com.client"], name, type(name, (), {}))
    xlwings = import_xlwings()
    real = {name: sys.modules[name] for name in stubs if name in sys.modules}
    sys.modules.update(stubs)
    with mock.patch.multiple(ctypes, create=True, **dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())):
        windows = importlib.import_module("xlwings._xlwindows")
        com_server = importlib.import_module("xlwings.com_server")
    import_xlwings()  # its Windows side has set its exit hook by now
    for name in stubs:
        del sys.modules[name]
    sys.modules.update(real)
    udfs = sys.modules["xlwings.udfs"]
    # What xlwings/__init__.py does where sys.platform is "win32".
    if "excel" not in [engine.name for engine in xlwings.engines]:
        xlwings.engines.add(xlwings.Engine(impl=windows.engine))
    sys.modules.pop("xl_mrs.excel.udfs", None)
    with (
        mock.patch.multiple(xlwings, func=udfs.xlfunc, arg=udfs.xlarg),
        mock.patch.dict(udfs.udf_modules, clear=True),
        mock.patch.object(com_server, "win32com", stubs["win32com"]),
    ):
        yield com_server.XLPython()
