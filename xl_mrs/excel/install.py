"""Putting the add-in where Excel loads it, and taking it away."""

import os
import sys
from pathlib import Path

from xl_mrs.errors import MrsError
from xl_mrs.excel import interpreter
from xl_mrs.excel.build import addin
from xl_mrs.excel.xlwings_parts import FILE_NAME, PROJECT, xlwings_file, xlwings_version
from xl_mrs.files import write_whole

_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
_GUARDED = (
    "From version 15 on, macOS guards this folder. Allow your terminal to access data from other apps when macOS asks, "
    "or give it Full Disk Access under System Settings > Privacy & Security."
)


def install(to: Path | None = None, platform: str = sys.platform) -> Path:
    """Build the add-in for this Python, in Excel's start-up folder or in `to`."""
    folder = to or startup_folder(platform)
    if folder is None:
        raise MrsError(
            'Excel runs on Windows and macOS only. Use "xl-mrs install --calc" for LibreOffice Calc, '
            'or "xl-mrs install --to FOLDER" just to build the add-in.'
        )
    content = current_addin(platform)
    if platform == "win32" and not interpreter.find_dll_folder():
        raise MrsError(f"Excel could not reach this Python, since xlwings' DLL is missing. {interpreter.NO_DLL}")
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
    return addin(interpreter.settings(sys.executable, platform))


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
