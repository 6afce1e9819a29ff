"""Looking for each known reason why the add-in fails."""

import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator

from xl_mrs.checkup import REINSTALL, Check
from xl_mrs.errors import MrsError
from xl_mrs.excel import install
from xl_mrs.excel.build import settings_of
from xl_mrs.excel.xlwings_parts import FILE_NAME, xlwings_version

_INSTALL = 'Close Excel and run "xl-mrs install".'
_IMPORTS = "from xl_mrs.excel.xlwings_parts import import_xlwings; import_xlwings(); import xl_mrs.excel.actions"
# What Excel's Python must be able to import. xlwings has `serve` only where pywin32 works.
_PROBES = {
    "win32": f"{_IMPORTS}; import xlwings.com_server, xl_mrs.excel.udfs",
    "darwin": f"{_IMPORTS}; import xlwings.utils, xl_mrs.excel.mac, xl_mrs.excel.calls",
}
_BLOCKED = "Ask for an exception for this python.exe in your antivirus, which may stop it from being started this way."
_PATIENCE = 180  # seconds; the DLL itself waits for two minutes


def checks(platform: str = sys.platform) -> Iterator[Check]:
    """What was found, from the add-in's file to the Python that it starts."""
    folder = install.startup_folder(platform)
    if folder is None:
        yield Check("Excel add-in", None, "Excel does not run on this system")
        return
    path = folder / FILE_NAME
    if not path.exists():
        lacks_dll = platform == "win32" and not install.find_dll_folder()
        yield Check("Excel add-in", False, f"not in {folder}", install.NO_DLL if lacks_dll else _INSTALL)
        return
    try:
        installed = path.read_bytes()
    except OSError as error:
        cure = "Close Excel, and any other program that has the file open, and run this again."
        yield Check("Excel add-in", False, f"{path} cannot be read ({error.strerror}); it may be locked", cure)
        return
    yield Check("Excel add-in", True, str(path))
    built = settings_of(installed)
    try:
        currency = _currency(built, installed == install.current_addin(platform))
    except MrsError as error:
        currency = Check("Python's path and xlwings", False, "no add-in can be built", str(error))
    link = _dll() if platform == "win32" else _script()
    start = _start(built.get("INTERPRETER", sys.executable), _PROBES[platform])
    yield from (currency, link, start)
    if platform == "win32" and currency.ok and link.ok and start.ok:
        yield _call_through_dll(built)


def _currency(built: dict[str, str], is_current: bool) -> Check:
    if not built:
        fault = "the file is damaged"
    elif is_current:
        return Check("Add-in is up to date", True, f"built for {sys.executable}, with xlwings {xlwings_version()}")
    elif built.get("INTERPRETER") != sys.executable:
        fault = f"it starts another Python, {built.get('INTERPRETER')}"
    elif built.get("XLWINGS_VERSION") != xlwings_version():
        fault = f"it was built with xlwings {built.get('XLWINGS_VERSION')}, but {xlwings_version()} is installed"
    else:
        fault = "it was built by another version of xl-mrs, or changed since"
    return Check("Add-in is up to date", False, fault, _INSTALL)


def _dll() -> Check:
    if folder := install.find_dll_folder():
        return Check("xlwings' DLL", True, f"in {folder}")
    return Check("xlwings' DLL", False, "not found", install.NO_DLL)


def _script() -> Check:
    path = install.script_path()
    if path.is_file() and path.read_bytes() == install.current_script():
        return Check("AppleScript", True, str(path))
    return Check("AppleScript", False, f"{path} is missing or out of date", _INSTALL)


def _start(python: str, probe: str) -> Check:
    """The DLL hides what Python complains of, so Python is first started without it."""
    complaint = _complaint(python, "-c", probe)
    return Check("Python starts as Excel starts it", not complaint, complaint or python, f"{REINSTALL} {_INSTALL}")


def _call_through_dll(built: dict[str, str]) -> Check:
    """In a process of its own, with which the DLL's Python ends."""
    subject = "A formula through xlwings' DLL"
    if sysconfig.get_platform() == "win-arm64":
        return Check(subject, None, "this Python for ARM cannot load the DLL; choose Help > Self-test in Excel")
    complaint = _complaint(sys.executable, "-m", "xl_mrs.excel.dll", built["DLL_FOLDER"], built["COMMAND_WIN"])
    return Check(subject, not complaint, complaint or "it comes out right", _BLOCKED)


def _complaint(python: str, *arguments: str) -> str:
    """The last words of a Python that fails, or "" if it ends well."""
    # A file, since a pipe stays open, and would be waited for, as long as any process that this Python started.
    with tempfile.TemporaryFile("w+", errors="replace") as said:
        try:
            run = subprocess.run([python, "-P", *arguments], stdout=said, stderr=said, timeout=_PATIENCE)
        except OSError as error:
            return f"{python}: {error}"
        except subprocess.TimeoutExpired:
            return f"no answer within {_PATIENCE} seconds"
        said.seek(0)
        lines = said.read().strip().splitlines() or [f"it ended with code {run.returncode}"]
    return lines[-1] if run.returncode else ""
