"""Putting the add-in where Excel loads it, with the settings by which it finds this Python; and taking it away."""

import ctypes
import os
import re
import site
import sys
import tempfile
from importlib import metadata
from pathlib import Path, PureWindowsPath

from xl_mrs.errors import MrsError
from xl_mrs.excel.build import addin
from xl_mrs.excel.xlwings_parts import FILE_NAME, PROJECT, xlwings_file, xlwings_version
from xl_mrs.files import write_whole

_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
_GUARDED = (
    "From version 15 on, macOS guards this folder. Allow your terminal to access data from other apps when macOS asks, "
    "or give it Full Disk Access under System Settings > Privacy & Security."
)
_ELSEWHERE = "Make a virtual environment in a folder with a plain name, such as C:\\xl-mrs, and install xl-mrs there."
# xlwings ships its DLL only in its wheels for x64. Windows on ARM runs such a Python too.
NO_DLL = (
    "xlwings has its DLL only for x64 Pythons, and not at once for the newest. In your clone of xl-mrs, run "
    '"uv tool install --force --reinstall --python cpython-3.13-windows-x86_64-none .", and then "xl-mrs install".'
)
_LONGEST_COMMAND = 2000  # the DLL has room for 2,048 bytes, the class id included, and ends Excel if there are more


def install(to: Path | None = None, platform: str = sys.platform) -> Path:
    """Build the add-in for this Python, in Excel's start-up folder or in `to`."""
    folder = to or startup_folder(platform)
    if folder is None:
        raise MrsError(
            'Excel runs on Windows and macOS only. Use "xl-mrs install --calc" for LibreOffice Calc, '
            'or "xl-mrs install --to FOLDER" just to build the add-in.'
        )
    content = current_addin(platform)
    if platform == "win32" and not find_dll_folder():
        raise MrsError(f"Excel could not reach this Python, since xlwings' DLL is missing. {NO_DLL}")
    if platform == "darwin":
        _write(script_path(), current_script())
    _write(folder / FILE_NAME, content)
    return folder / FILE_NAME


def uninstall(platform: str = sys.platform) -> bool:
    """Remove what `install` put into Excel's folders. Tells whether there was anything."""
    folder = startup_folder(platform)
    present = [path for path in (folder / FILE_NAME, script_path()) if path.exists()] if folder else []
    for path in present:
        try:
            path.unlink()
        except OSError as error:
            raise MrsError(f'Cannot remove "{path}": {error.strerror}. Close Excel, and try again.') from error
    return bool(present)


def startup_folder(platform: str) -> Path | None:
    """The folder whose files Excel opens when it starts. None where there is no Excel."""
    if platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming") / "Microsoft/Excel/XLSTART"
    return Path.home() / _MAC_STARTUP if platform == "darwin" else None


def script_path() -> Path:
    """Our copy of xlwings' AppleScript. Under its own name, it neither disturbs nor needs other xlwings add-ins."""
    return Path.home() / _MAC_SCRIPTS / f"{PROJECT}.applescript"


def current_addin(platform: str) -> bytes:
    return addin(settings(sys.executable, platform))


def current_script() -> bytes:
    return xlwings_file(f"xlwings-{xlwings_version()}.applescript").read_bytes()


def _write(path: Path, content: bytes) -> None:
    """Write a file whole, or say what stands in the way."""
    guarded = [_GUARDED] if "Group Containers" in path.parts else []
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        fault = f'Cannot make the folder "{path.parent}": {error.strerror}. Choose another with --to.'
        raise MrsError(fault, *guarded) from error
    try:
        write_whole(path, lambda scratch: scratch.write_bytes(content))
    except MrsError as error:
        held = "Excel holds the add-in open while it runs, so close Excel first."
        raise MrsError(*error.problems, held, *guarded) from error


def settings(python: str, platform: str) -> dict[str, str]:
    """What the add-in needs to start `python`. MrsError if Excel on that platform could not start it."""
    on_windows, dll_folder = python, str(find_dll_folder() or Path(python).parent)
    if platform == "win32":
        _refuse_old_store_python()
        on_windows, dll_folder = _narrow(python), _narrow(dll_folder)
    command = f'"{on_windows}" -S -P -c "{preamble()}; from xl_mrs.excel.udfs import serve; serve(\'$(CLSID)\')"'
    if platform == "win32" and len(command.encode()) > _LONGEST_COMMAND:
        raise MrsError(f"Excel cannot start this Python, because its folders' names are too long. {_ELSEWHERE}")
    return {
        "COMMAND_WIN": command,
        "DLL_FOLDER": dll_folder,
        "COMMAND_MAC": f"PYTHONIOENCODING=ascii {_shell_word(python)} -P",
        "INTERPRETER": python,  # these two are for `doctor`
        "XLWINGS_VERSION": xlwings_version(),
    }


def preamble() -> str:
    """The code that Excel's Python runs first on Windows, where -S has put off the search for packages.

    xlwings' DLL garbles all but ASCII in the environment, so the folders that would be lost are put back first.
    Excel's current folder may be a workbook's. With -P and the change of folder, nothing is looked up there.
    """
    # pywin32 makes a folder in TMP when it is imported, and fails if it cannot.
    folders = {"PYTHONUSERBASE": site.getuserbase(), **dict.fromkeys(("TMP", "TEMP"), tempfile.gettempdir())}
    restored = ", ".join(f"{name}={_python_text(path)}" for name, path in folders.items() if not path.isascii())
    return f"import os, site, sys; os.environ.update({restored}); site.main(); os.chdir(sys.prefix)"


def find_dll_folder() -> Path | None:
    """Where xlwings' DLL is. It is far from python.exe after `pip install --user`."""
    name = f"xlwings64-{xlwings_version()}.dll"
    listed = [
        Path(str(file.locate())).resolve().parent for file in metadata.files("xlwings") or () if file.name == name
    ]
    return next((folder for folder in (*listed, *Path(sys.executable).parents[:2]) if (folder / name).is_file()), None)


def _python_text(text: str) -> str:
    """A Python literal in ASCII, with nothing in it that Windows' command line or the DLL would act on."""
    escaped = re.sub("['\"$]", lambda match: f"\\x{ord(match[0]):02x}", text.encode("unicode_escape").decode())
    return f"'{escaped}'"


def _shell_word(path: str) -> str:
    """A path for a POSIX shell, in ASCII: on its way through AppleScript, any other letter can be misread."""
    escaped = re.sub(rb"[^\w./-]", lambda match: b"\\%03o" % match[0][0], os.fsencode(path))
    return f"\"$(printf '{escaped.decode()}')\""


def _refuse_old_store_python() -> None:
    """It writes to a private copy of AppData, so the install would seem to work, and xlwings cannot reach it.

    The Store's Python install manager puts ordinary Pythons elsewhere, and those are fine.
    """
    if "windowsapps" in PureWindowsPath(sys.base_prefix.lower()).parts:
        raise MrsError(
            "This Python is the Microsoft Store's old package, which Excel cannot use. Install Python from python.org "
            "or with the Python install manager, make a new virtual environment with it, and install xl-mrs there."
        )


def _narrow(path: str) -> str:
    """A spelling of a path that survives xlwings' DLL, which knows only the ANSI code page and expands "$(...)"."""
    for spelling in (path, _short_path(path)):
        if "$(" not in spelling and _fits_code_page(spelling):
            return spelling
    raise MrsError(f'Excel cannot start a program in "{path}", because of its characters. {_ELSEWHERE}')


def _fits_code_page(text: str) -> bool:
    try:
        text.encode("mbcs" if sys.platform == "win32" else "cp1252")
    except UnicodeEncodeError:
        return False
    return True


def _short_path(path: str) -> str:
    """The old 8.3 spelling, where the drive keeps one."""
    buffer = ctypes.create_unicode_buffer(path, 32768)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer))
    return buffer.value
