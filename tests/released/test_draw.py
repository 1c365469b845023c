"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import subprocess
from pathlib import Path


def test_every_command_and_option(build, folder):
    script = Path(__file__).with_name("draw.tcl")
    words = [build / "bin" / "epicycle-draw", "-b", "-f", script]
    result = subprocess.run(words, cwd=folder, input="", capture_output=True, errors="replace", check=True)
    # DRAW's status is 0 even when a script fails.
    assert "every line ran" in result.stdout, result.stdout + result.stderr
