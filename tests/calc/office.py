"""A running LibreOffice with the extension installed, all in a throwaway folder."""

import json
import os
import secrets
import shlex
import shutil
import signal
import subprocess
import sys
import time
import venv
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pytest

from tests.libreoffice import SOFFICE, needs
from xl_mrs.calc.install import environment, install

HERE = Path(__file__).parent


def _python_with_uno():
    program = Path(SOFFICE).resolve().parent
    for python in (program / "python", program.parent / "Resources" / "python", "/usr/bin/python3"):
        if shutil.which(python) and not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
            return python
    return None


UNO_PYTHON = SOFFICE and os.name == "posix" and _python_with_uno()
needs_calc = needs(UNO_PYTHON, "LibreOffice with Python (libreoffice-calc, python3-uno; macOS or Linux)")


def confine(patch, folder):
    """Point everything that an install or a run of LibreOffice writes at `folder`."""
    if not UNO_PYTHON:
        pytest.fail("XL_MRS_REQUIRE_LIBREOFFICE is set, but LibreOffice or python3-uno is not installed")
    for name in ("UserInstallation", "UNO_SHARED_PACKAGES", "UNO_SHARED_PACKAGES_CACHE"):
        (folder / name).mkdir(exist_ok=True)
        patch.setenv(name, (folder / name).as_uri())
    patch.setenv("HOME", str(folder))
    patch.setenv("XDG_CONFIG_HOME", str(folder / "config"))
    venv.create(folder / "venv", symlinks=True)
    patch.setattr(sys, "prefix", str(folder / "venv"))


def eventually(condition):
    """Whether the condition comes true while we are willing to wait."""
    return any(condition() or time.sleep(0.05) for _ in range(600))


def has_ended(pid):
    """A process that nobody has reaped yet counts as ended."""
    try:
        os.kill(pid, 0)
        return Path("/proc").is_dir() and ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return True


class Office:
    """Has the methods of `user.User`, and knows what the worker has done."""

    def __init__(self, user, log):
        self._user = user
        self._log = log

    def __getattr__(self, action):
        return partial(self._do, action)

    def _do(self, action, *arguments, **options):
        print(json.dumps([action, arguments, options], default=str), file=self._user.stdin, flush=True)
        result, failure = json.loads(self._user.stdout.readline())
        assert failure is None, failure
        return result

    def show(self, formula, address="K1"):
        """Type a formula, and read what it shows."""
        self.type(address, formula)
        return self.read(address) if ":" in address else self.read(address)[0][0]

    def logged(self, event):
        """The id of the worker, for each "start" or each "solve"."""
        lines = [line.split() for line in self._log.read_text().splitlines()]
        return [int(pid) for name, pid in lines if name == event]


@contextmanager
def running_office(folder, locale="C.UTF-8", active=None):
    """The extension starts a Python whose path is awkward, and which logs what the worker does.

    `active` is the virtual environment that LibreOffice is started in.
    """
    log, python = folder / "worker.log", folder / 'R&D\'s "π" python'
    log.touch()
    python.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, (sys.executable, "-P", HERE / "spy.py", log)))} "$@"\n')
    python.chmod(0o755)
    pipe = f"xl_mrs_{secrets.token_hex(6)}"
    with pytest.MonkeyPatch.context() as patch:
        confine(patch, folder)
        patch.setattr(sys, "executable", str(python))
        install()
        patch.setenv("SAL_USE_VCLPLUGIN", "svp")  # headless, but unlike --headless it does not cancel dialogs
        patch.setenv("LC_ALL", locale)
        options = ["--norestore", "--nologo", "--nodefault", f"--accept=pipe,name={pipe};urp;"]
        variables = environment()
        if active:
            variables["PATH"] = f"{active / 'bin'}:{variables['PATH']}"
        soffice = subprocess.Popen([SOFFICE, *options], env=variables, start_new_session=True)
        user = subprocess.Popen(
            [UNO_PYTHON, "-B", HERE / "user.py", pipe], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
    with soffice, user:
        try:
            yield Office(user, log)
        finally:
            user.kill()
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(soffice.pid, signal.SIGKILL)
