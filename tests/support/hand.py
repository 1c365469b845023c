"""A user's hand on FreeCAD's real window: xdotool's mouse and keyboard."""

import os
import subprocess
import time
from pathlib import Path

import numpy as np

PATIENCE = 90  # seconds


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


class Hand:
    """Each mouse action returns once FreeCAD has handled it."""

    def __init__(self, window):
        self.window = window

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self.window.environment, check=True)

    def _ending_in_release(self, *words):
        before = self.window.releases()
        self.do(*words)
        until(lambda: self.window.releases() > before)

    def click(self, pixel):
        self._ending_in_release("mousemove", *pixel, "click", 1)

    def double_click(self, pixel, has_worked):
        # Qt 6 takes two presses of the same millisecond for single clicks, and a busy X server stamps
        # all that it has queued alike. A question to it makes sure that the first is stamped.
        pause = ["getdisplaygeometry", "sleep", 0.01]
        press = ["mousedown", 1, "mouseup", 1]
        self.do("mousemove", *pixel, *press, *pause, *press)
        until(has_worked)

    def hold(self, start, end):
        self.do("mousemove", *start, "mousedown", 1)
        for pixel in np.linspace(start, end, 4)[1:]:
            self.do("mousemove", *pixel.round().astype(int))

    def release(self):
        self._ending_in_release("mouseup", 1)

    def drag(self, start, end):
        self.hold(start, end)
        self.release()

    def see_all(self):
        """Waits for the editor's panel, and for the view to make way for it."""
        until(lambda: self.window.widget_of("move"))
        until(lambda: self.window.value("at_rest() and not hidden_handles()"))

    def edit_file(self, path):
        self.window.edit_file(path)
        self.see_all()

    def command(self, name):
        self.click(until(lambda: self.window.button_of(name)))

    def press(self, name):
        self.click(until(lambda: self.window.widget_of(name)))

    def enter(self, text):
        self.do("key", "ctrl+a", "BackSpace", "type", "--delay", 1, f"{text}\r")

    def answer(self, text):
        until(self.window.dialog)
        self.enter(text)

    def choose_file(self, path):
        # Typing would race with the dialog's completion, which takes keys while it shows.
        until(self.window.dialog)
        self.window.fill_in_file(path)
        self.do("key", "Return")


def look_at(window, name):
    if folder := os.environ.get("EPICYCLE_SCREENSHOTS"):
        window.screenshot(Path(folder, f"{name}.png").resolve())
