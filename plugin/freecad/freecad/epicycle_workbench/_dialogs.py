"""Dialogs that ask for the values of properties."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import epicycle
import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import _properties
from ._document import reported_warnings, respelt_refusals, undo_step
from ._properties import Properties, Property, Values

_FULL_TURN = 360  # degrees; FreeCAD cuts an angle down to this without a word


@cache
def window() -> Any:
    """Kept, as PySide disowns the children of a wrapper that is dropped."""
    return FreeCADGui.getMainWindow()


@contextmanager
def working() -> Iterator[None]:
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        with reported_warnings():
            yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()


def run(dialog: Any) -> bool:
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()  # exec_ in PySide 2
    dialog.deleteLater()
    return bool(accepted)


def tell(text: str, *, refusal: bool = False) -> None:
    sign = QtGui.QMessageBox.Warning if refusal else QtGui.QMessageBox.Information
    box = QtGui.QMessageBox(sign, "Epicycle", text, parent=window())
    box.setTextFormat(QtCore.Qt.PlainText)
    run(box)


def _number(text: str, unit: Any, expected: str) -> float:
    with suppress(ValueError, FreeCAD.Base.FreeCADError):
        quantity = FreeCAD.Units.Quantity(text)
        if text.strip() and quantity.Unit in (FreeCAD.Units.Unit(), unit):
            return float(quantity.Value)
    raise epicycle.Error(f"{text!r} is not {expected}")


def _parsed(text: str, kind: str) -> Any:
    if kind in ("Vector", "Position"):
        if text.count(",") not in (1, 2):
            raise epicycle.Error(f"{text!r} is not two or three coordinates such as 30, 0, 1.5")
        return (
            *(_parsed(part, "Distance" if kind == "Position" else "Float") for part in text.split(",")),
            0.0,
        )[:3]
    if kind in ("Length", "Distance", "Precision"):
        length = _number(text, FreeCAD.Units.Length, "a length such as 0.01 or 5 um")
        if length < 0 and kind != "Distance":
            raise epicycle.Error(f"{text!r} is negative")
        return length
    if kind == "Angle":
        if abs(angle := _number(text, FreeCAD.Units.Angle, "an angle such as 90 or 1.5 rad")) > _FULL_TURN:
            raise epicycle.Error(f"{text!r} is more than a full turn")
        return angle
    if kind == "FloatList":
        return [_parsed(part, "Float") for part in text.split(",")]
    if kind == "Float":
        return _number(text, None, "a number such as 1.5 or pi/2")
    if kind == "Integer":
        if not (text.strip().isdecimal() and len(text) < 10):  # FreeCAD's integers may have 32 bits
            raise epicycle.Error(f"{text!r} is not a count such as 3")
        return int(text)
    return text


def _shown(value: Any, kind: str) -> str:
    if isinstance(value, tuple | list):
        return ", ".join(f"{x:.12g}" for x in value)
    if isinstance(value, float):
        return f"{value:.12g}" + {"Length": " mm", "Distance": " mm", "Angle": " deg"}.get(kind, "")
    return "" if value is None else str(value)


class _Field:
    def __init__(self, item: Property, value: Any) -> None:
        self._item, self._value = item, value
        if item.choices:
            self.widget = QtGui.QComboBox()
            self.widget.addItems(item.choices)
            self.widget.setCurrentText(value)
        elif item.kind == "Bool":
            self.widget = QtGui.QCheckBox()
            self.widget.setChecked(value)
        else:
            self.widget = QtGui.QLineEdit(_shown(value, item.kind) if value or item.default else "")
            self.widget.setPlaceholderText(item.tip)
        self.widget.setObjectName(item.name)
        self.widget.setToolTip(item.tip)

    def value(self) -> Any:
        """An empty field gives the default. One that is untouched keeps the digits that it does not show."""
        if self._item.choices:
            return self.widget.currentText()
        if self._item.kind == "Bool":
            return self.widget.isChecked()
        text = self.widget.text()
        if text == _shown(self._value, self._item.kind):
            return self._value
        try:
            return _parsed(text, self._item.kind) if text.strip() else self._item.default
        except epicycle.Error as error:
            raise epicycle.Error(f"{self._item.name}: {error}") from None


def _paragraph(text: str) -> Any:
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    label.setWordWrap(True)
    return label


def ask(
    title: str,
    note: str,
    properties: Properties,
    act: Callable[[Values], object],
    start: Values | None = None,
) -> None:
    """Stays open to show a refusal, so that nothing typed is lost, or a text that `act` returns."""
    values = {item.name: item.default for item in properties} | (start or {})
    fields = {item.name: _Field(item, values[item.name]) for item in properties if "Link" not in item.kind}
    dialog, message = QtGui.QDialog(window()), _paragraph("")
    buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
    layout = QtGui.QFormLayout(dialog)
    layout.addRow(_paragraph(note))
    for name, field in fields.items():
        layout.addRow(_properties.words_of(name).capitalize(), field.widget)
    layout.addRow(message)
    layout.addRow(buttons)

    def attempt() -> None:
        try:
            with working(), respelt_refusals(properties):
                answer = act({name: field.value() for name, field in fields.items()})
        except epicycle.Error as error:
            answer = error
        if not isinstance(answer, str | epicycle.Error):
            dialog.accept()
            return
        message.setStyleSheet("" if isinstance(answer, str) else "color: #d32f2f")
        message.setText(str(answer))
        dialog.resize(dialog.width(), layout.totalHeightForWidth(dialog.width()))

    buttons.accepted.connect(attempt)
    buttons.rejected.connect(dialog.reject)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(44 * dialog.fontMetrics().height())
    run(dialog)


def ask_options(feature: Any) -> None:
    """Of a build or a linked object, as one undo step. What an expression sets is left to that."""
    bound = {path.lstrip(".").partition(".")[0] for path, _ in feature.ExpressionEngine}
    options = tuple(item for item in feature.Proxy._options(feature) if item.name not in bound)
    start = _properties.read(feature, options)

    def change(values: Values) -> None:
        with undo_step(feature.Document, f"Edit {feature.Label}"):
            _properties.write(
                feature, {name: value for name, value in values.items() if value != start[name]}
            )
            feature.Proxy._shape(feature)

    note = (
        f"Expressions set {', '.join(sorted(bound))}."
        if bound
        else "Rest the pointer on a field for its meaning."
    )
    ask(feature.Label, note, options, change, start)
