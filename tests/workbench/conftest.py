"""Installs the workbench for a user with a temporary home, and starts that user's FreeCAD."""

import json
import os
import select
import shlex
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from command import PROGRAM, ROOT
from hand import Hand, look_at, until

INSIDE = Path(__file__).with_name("inside")
SECONDS_FOR_A_CALL = 300

# No start page, which would load a web browser, and dialogs that need no desktop.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General">
<FCText Name="AutoloadModule">EpicycleWorkbench</FCText><FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="Dialog"><FCBool Name="DontUseNativeDialog" Value="1"/></FCParamGroup>
<FCParamGroup Name="View">
<FCBool Name="UseAutoRotation" Value="0"/><FCBool Name="UseNavigationAnimations" Value="0"/>
</FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


class Remote:
    """`remote.name(*arguments)` calls that function of a module of inside/, in FreeCAD."""

    def __init__(self, requests, replies, log, environment):
        self._requests, self._replies, self._log = requests, replies, log
        self.environment = environment

    def output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def __getattr__(self, name):
        def call(*arguments):
            self._requests.write(json.dumps([name, arguments], default=os.fspath).encode() + b"\n")
            answered = select.select([self._replies], [], [], SECONDS_FOR_A_CALL)[0]
            line = answered and self._replies.readline()
            assert line, f"FreeCAD did not answer {name}:\n{self.output()[-3000:]}"
            reply = json.loads(line)
            if "error" in reply:
                pytest.fail(f"in FreeCAD:\n{reply['error']}")
            return reply["value"]

        return call


@contextmanager
def running(words, **options):
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield
        finally:
            process.terminate()


@contextmanager
def freecad(words, module, environment):
    home = Path(environment["HOME"])
    (its_requests, requests), (replies, its_replies) = os.pipe(), os.pipe()
    script, log = home / f"start_{module}.py", home / f"{module}.log"
    script.write_text(
        f"import sys\nsys.path.append({str(INSIDE)!r})\nimport server\n"
        f"server.serve({module!r}, {its_requests}, {its_replies})\n",
        encoding="utf-8",
    )
    options = {"env": environment, "cwd": home, "pass_fds": (its_requests, its_replies)}
    with (
        log.open("wb") as output,
        os.fdopen(requests, "wb", buffering=0) as writer,
        os.fdopen(replies, "rb") as reader,
        running([*words, script], stdout=output, stderr=output, **options),
    ):
        os.close(its_requests)
        os.close(its_replies)
        yield Remote(writer, reader, log, environment)


@pytest.fixture(scope="session")
def user(tmp_path_factory):
    """The environment of a user who has run the installer."""
    home = tmp_path_factory.mktemp("home é")
    foreign = ("XDG_", "FREECAD_", "PYTHON", "QT_", "WAYLAND_", "DBUS_", "DISPLAY")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    environment |= {
        "HOME": str(home),
        "TMPDIR": str(home),
        "LC_ALL": "C.UTF-8",
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "EPICYCLE_BUILD": str(PROGRAM.parents[1]),
    }
    installed = subprocess.check_output([ROOT / "scripts/install-workbench"], env=environment, text=True)
    assert Path(installed.strip()).is_relative_to(home)
    return environment


@pytest.fixture(scope="module")
def headless(user):
    with freecad(["freecadcmd"], "headless", user) as remote:
        yield remote


@pytest.fixture(scope="module")
def window(user):
    """FreeCAD's GUI on an X server of its own."""
    preferences = Path(user["HOME"], "gui.cfg")
    preferences.write_text(PREFERENCES, encoding="utf-8")
    number, its_end = os.pipe()
    words = shlex.split(f"Xvfb -displayfd {its_end} -screen 0 1280x800x24 -dpi 96 -nolisten tcp -noreset")
    with os.fdopen(number) as announcement, running(words, pass_fds=[its_end], stderr=subprocess.DEVNULL):
        os.close(its_end)
        display = announcement.readline().strip()
        assert display, "Xvfb did not start"
        with freecad(["freecad", "-u", preferences], "window", user | {"DISPLAY": f":{display}"}) as remote:
            yield remote


@pytest.fixture
def hand(window, request):
    window.reset()
    until(window.focused)
    seen = len(window.messages())
    yield Hand(window)
    look_at(window, request.node.name)
    assert "Traceback" not in window.messages()[seen:], window.messages()[seen:]
