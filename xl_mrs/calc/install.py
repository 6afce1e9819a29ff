"""Putting the extension into LibreOffice, taking it out, and checking on it."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import click

from xl_mrs.calc.bridge.client import Worker, WorkerError
from xl_mrs.calc.build import FILE_NAME, IDENTIFIER, build, version
from xl_mrs.checkup import Check
from xl_mrs.errors import MrsError

_USUAL_PLACES = (
    ("/Applications", "LibreOffice.app/Contents/MacOS/unopkg"),
    ("~/Applications", "LibreOffice.app/Contents/MacOS/unopkg"),
    ("/opt", "libreoffice*/program/unopkg"),
    (os.environ.get("PROGRAMFILES", "C:/Program Files"), "LibreOffice/program/unopkg.com"),
)
_PATIENCE = 120  # seconds
_CURE = 'Close LibreOffice and run "xl-mrs install --calc".'
_MODULES = [Path("/usr/lib/python3/dist-packages", name) for name in ("uno.py", "unohelper.py")]


def install(to: Path | None = None) -> Path:
    """Build the extension and add it to LibreOffice. Given a folder, only build it there."""
    if to is not None:
        return build(to)
    if not _find_unopkg():
        raise MrsError(
            "LibreOffice was not found. Install it, or build the extension with --to FOLDER "
            "and add it in LibreOffice's Extension Manager."
        )
    path = build(_kept_in())
    try:
        _unopkg("add", "--force", str(path))
    except MrsError as error:
        raise MrsError(*error.problems, "On Linux the extension also needs the package python3-uno.") from error
    _link_uno()
    return path


def uninstall() -> bool:
    """Remove the extension from LibreOffice, and tell whether it was there."""
    installed = bool(_find_unopkg() and _listing())
    if installed:
        _unopkg("remove", IDENTIFIER)
    (_kept_in() / FILE_NAME).unlink(missing_ok=True)
    _unlink_uno()
    return installed


def open_in_calc(path: Path) -> None:
    """Open a workbook in LibreOffice, even where another program is the default for it."""
    unopkg = _find_unopkg()
    soffice = shutil.which("soffice") or (unopkg and shutil.which("soffice", path=unopkg.resolve().parent))
    if not soffice:
        raise MrsError(f'LibreOffice was not found. Open "{path}" in it yourself.')
    command, quiet = [soffice, str(path.absolute())], subprocess.DEVNULL
    subprocess.Popen(command, env=environment(), stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)


def checks() -> list[Check]:
    """What `xl-mrs doctor` says of Calc."""
    unopkg = _find_unopkg()
    if not unopkg:
        return [Check("LibreOffice", None, "not found; only the formulas in Calc need it")]
    try:
        listing = _listing()
    except MrsError as error:
        return [Check("LibreOffice", False, str(error), _CURE)]
    found = Check("LibreOffice", True, f"found in {unopkg.parent}")
    if not listing:
        return [found, Check("Calc extension", None, 'not installed; "xl-mrs install --calc" adds it')]
    return [found, _extension_check(listing), _worker_check()]


def _extension_check(listing: str) -> Check:
    if f"Version: {version()}\n" not in listing:
        return Check("Calc extension", False, "built for another Python, or by another version of xl-mrs", _CURE)
    if set(re.findall(r"is registered: (\w+)", listing)) != {"yes"}:
        return Check("Calc extension", False, "installed, but disabled", _CURE)
    return Check("Calc extension", True, "installed and up to date")


def _worker_check() -> Check:
    """Start Python as the extension does, and have it score a unit that uses twice the input of its peer."""
    worker = Worker(sys.executable)
    table = {"rows": [["Unit", "(I)x", "(O)y"], ["A", 1.0, 1.0], ["B", 2.0, 1.0]]}
    try:
        answer = worker.ask("evaluate", "MRS", table, "B")[0][-1]
    except WorkerError as error:
        answer = str(error)
    finally:
        worker.stop()
    if answer == "A":
        return Check("Python for Calc", True, "starts and solves")
    return Check("Python for Calc", False, answer, 'Run "pip install ." in the clone: Calc ignores PYTHONPATH.')


def _listing() -> str:
    """What LibreOffice knows of our extension; nothing if it is not installed."""
    entries = _unopkg("list").split("Identifier: ")
    return next((entry for entry in entries if entry.startswith(f"{IDENTIFIER}\n")), "")


def _kept_in() -> Path:
    return Path(click.get_app_dir("xl-mrs"))


def _find_unopkg() -> Path | None:
    """LibreOffice's extension manager for the command line."""
    soffice = shutil.which("soffice")
    if found := shutil.which("unopkg") or (soffice and shutil.which("unopkg", path=Path(soffice).resolve().parent)):
        return Path(found)
    return next((path for folder, name in _USUAL_PLACES for path in Path(folder).expanduser().glob(name)), None)


def _unopkg(action: str, *arguments: str) -> str:
    # unopkg refuses to act for root alone.
    scope = ["--shared"] if sys.platform != "win32" and os.geteuid() == 0 else []
    command = [str(_find_unopkg()), action, *scope, *arguments]
    try:
        run = subprocess.run(
            command, env=environment(), stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise MrsError(f"LibreOffice's unopkg did not run: {error}.") from error
    # On Windows it may write UTF-16.
    output = (run.stdout + run.stderr).replace(b"\0", b"").replace(b"\r", b"").decode(errors="replace")
    if run.returncode:
        raise MrsError(f"LibreOffice's unopkg said: {' '.join(output.split())} Close LibreOffice and try again.")
    return output


def _link_uno() -> None:
    """Let Debian's LibreOffice run our extension while this virtual environment is active.

    That LibreOffice takes its Python library from the first python3 on the PATH, and so misses its own modules `uno`
    and `unohelper`. Links to them in our environment cure that. Elsewhere, `oxt/MrsGuard` keeps it from crashing.
    """
    if sys.prefix == sys.base_prefix:
        return
    for module in filter(Path.exists, _MODULES):
        with suppress(OSError):
            _link_to(module).parent.mkdir(parents=True, exist_ok=True)
            _link_to(module).symlink_to(module)


def _unlink_uno() -> None:
    """Remove the links that `_link_uno` made, and nothing else."""
    for module in _MODULES:
        with suppress(OSError):
            if _link_to(module).readlink() == module:
                _link_to(module).unlink()


def environment() -> dict[str, str]:
    """What to start LibreOffice in, so that it takes the system's Python whichever environment is active."""
    path = os.environ.get("PATH", os.defpath)
    return {**os.environ, "PATH": f"/usr/bin:{path}" if sys.platform == "linux" else path}


def _link_to(module: Path) -> Path:
    """LibreOffice looks under the version of the system's Python, which may not be ours."""
    return Path(sys.prefix, "lib", Path("/usr/bin/python3").resolve().name, "site-packages", module.name)
