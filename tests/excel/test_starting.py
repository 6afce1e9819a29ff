"""What the Pythons that the add-in and `doctor` start do first, and last."""

import os
import shlex
import site
import subprocess
import sys
import tempfile

import pytest

from xl_mrs.excel import doctor, install

# Sets an exit hook when it is imported, as xlwings does on Windows, where the hook kills Excel.
HOOK = "import atexit\n@atexit.register\ndef cleanup():\n    print('killed Excel')\n"
PACKAGE = "from . import {}\nfunc = serve = lambda it: it\narg = lambda *given: func\nprint('imported')\n"


def code_of_the_command():
    command = install.settings(sys.executable, "linux")["COMMAND_WIN"]
    _, *options, code = shlex.split(command, posix=False)
    return options, code.strip('"')


@pytest.mark.parametrize("ending", ["", "raise ImportError"], ids=["sound", "broken"])
@pytest.mark.parametrize("starter", ["win32", "darwin", "Excel"])
def test_no_python_of_ours_keeps_xlwings_exit_hook(tmp_path, starter, ending):
    package, side = tmp_path / "xlwings", "_xlmac" if starter == "darwin" else "_xlwindows"
    package.mkdir()
    files = {"__init__": PACKAGE.format(side) + ending, side: HOOK, "com_server": "", "utils": ""}
    for name, text in files.items():
        (package / f"{name}.py").write_text(text)
    options, code = code_of_the_command() if starter == "Excel" else (["-c"], doctor._PROBES[starter])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    run = subprocess.run([sys.executable, *options, code], env=environment, capture_output=True, text=True)
    assert (run.stdout.split(), bool(run.returncode)) == (["imported"], bool(ending)), run.stderr


def test_the_folders_that_the_dll_garbles_are_put_back_before_packages_are_looked_for(tmp_path, monkeypatch):
    base, temporary = tmp_path / "Jörg's $(x) 😀", tmp_path / "Jörg Temp"
    temporary.mkdir()
    monkeypatch.setattr(site, "USER_BASE", str(base))
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    options, code = code_of_the_command()
    assert code.isascii()
    assert code.count("$(") == 1

    start = code.partition("; from xl_mrs")[0]
    report = "import tempfile; print(ascii([site.USER_BASE, tempfile.gettempdir(), os.environ['TMP']]))"
    garbled = {"PYTHONUSERBASE": base, "TMP": temporary, "TEMP": temporary}
    environment = os.environ | {name: str(path).replace("ö", "”") for name, path in garbled.items()}
    environment.pop("TMPDIR", None)
    said = subprocess.check_output([sys.executable, *options, f"{start}; {report}"], env=environment, text=True)
    assert said.strip() == ascii([str(base), str(temporary), str(temporary)])
