"""The editor's task panel."""

from collections.abc import Callable
from typing import Any, Protocol

import epicycle
import FreeCADGui
from PySide import QtCore, QtGui

from . import _tools
from ._icons import icon
from ._picture import has_handles
from ._tools import Edit, WeightScale
from ._types import Polar, Shapeable, Surface, WeightedCurve, in_space

_SLIDER_STEPS = 200

_TOOLS = {
    "move": "Drag a point, or the curve itself. Double-click the curve to insert a point.",
    "slide": "Drag a point along the curve. The curve keeps its shape.",
    "insert": "Click the curve to add a point. The curve keeps its shape.",
}


class Edited(Protocol):
    """What the panel needs of the editor."""

    geometry: Shapeable
    chosen: int | None

    def draw(self) -> None: ...
    def preview(self, edit: Callable[[], Edit]) -> None: ...
    def commit_preview(self, name: str) -> None: ...
    def commit(self, name: str, edit: Callable[[], Edit]) -> None: ...


def _row(*widgets: Any) -> Any:
    row = QtGui.QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    return row


def _slider(low: int, high: int, tip: str) -> Any:
    slider = QtGui.QSlider(QtCore.Qt.Horizontal)
    slider.setRange(low, high)
    slider.setToolTip(tip)
    return slider


def _paragraph() -> Any:
    label = QtGui.QLabel()
    label.setWordWrap(True)
    label.setTextFormat(QtCore.Qt.PlainText)
    return label


class Panel:
    def __init__(self, editor: Edited, on_close: Callable[[], None]) -> None:
        self._editor = editor
        self._on_close = on_close
        self._scale: WeightScale | None = None
        self.usable = True
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("Epicycle")
        self.form.setWindowIcon(QtGui.QIcon(icon("edit")))
        self.tools = {name: self._tool_button(name) for name in _TOOLS}
        self.hint = _paragraph()
        self.link = _paragraph()
        self.basis = QtGui.QComboBox()
        self.basis.setToolTip("Other points for the same shape")
        self.elevate = QtGui.QPushButton("Elevate")
        self.elevate.setToolTip("The same shape at a higher degree, with more points")
        # The ends of the slider would be the poles themselves.
        self.slider = _slider(
            1, _SLIDER_STEPS - 1, "The chosen point's weight, within the range free of poles"
        )
        self.weight = QtGui.QLineEdit()
        self.weight.setMaximumWidth(5 * self.weight.fontMetrics().height())
        self.range = _paragraph()
        self.elevate.setSizePolicy(QtGui.QSizePolicy.Fixed, QtGui.QSizePolicy.Fixed)
        self.polygon = QtGui.QCheckBox("Control polygon")
        self.polygon.setChecked(True)
        self.comb = QtGui.QCheckBox("Comb")
        self.comb.setChecked(True)
        self.comb_size = _slider(-20, 20, "The length of the curvature comb's teeth")
        self.summary = _paragraph()
        self.message = _paragraph()
        self.message.setStyleSheet("color: #d32f2f")

        layout = QtGui.QFormLayout(self.form)
        layout.addRow(_row(*self.tools.values()))
        layout.addRow(self.hint)
        layout.addRow(self.link)
        layout.addRow("Basis", self.basis)
        layout.addRow(_row(self.summary, self.elevate))
        layout.addRow("Weight", _row(self.slider, self.weight))
        layout.addRow(self.range)
        layout.addRow(self.comb, self.comb_size)
        layout.addRow(self.polygon)
        layout.addRow(self.message)

        for button in self.tools.values():
            button.clicked.connect(self._take_tool)
        self.basis.activated.connect(self._change_basis)
        self.elevate.clicked.connect(self._elevate)
        self.slider.valueChanged.connect(self._slide_weight)
        self.slider.sliderReleased.connect(self._release_weight)
        self.weight.editingFinished.connect(self._type_weight)
        for signal in (self.polygon.toggled, self.comb.toggled, self.comb_size.valueChanged):
            signal.connect(lambda _: editor.draw())

    def _tool_button(self, name: str) -> Any:
        button = QtGui.QToolButton(self.form)
        button.setText(name.capitalize())
        button.setIcon(QtGui.QIcon(icon(name)))
        button.setIconSize(QtCore.QSize(24, 24))
        button.setToolTip(_TOOLS[name])
        button.setToolButtonStyle(QtCore.Qt.ToolButtonTextUnderIcon)
        button.setSizePolicy(QtGui.QSizePolicy.Expanding, QtGui.QSizePolicy.Fixed)
        button.setCheckable(True)
        button.setAutoExclusive(True)
        button.setChecked(name == "move")
        return button

    def show(self) -> None:
        FreeCADGui.Control.showDialog(self)

    def close(self) -> None:
        self.weight.blockSignals(True)  # losing the focus must not edit an object that may be gone
        FreeCADGui.Control.closeDialog()

    def tool(self) -> str:
        return next(name for name, button in self.tools.items() if button.isChecked())

    def comb_factor(self) -> float:
        return 10 ** (int(self.comb_size.value()) / 15) if self.comb.isChecked() else 0

    def say(self, message: str) -> None:
        self.message.setText(message)

    def offer_bases(self, bases: tuple[str, ...]) -> None:
        """A linked table may turn into another form while the editor is open."""
        if self.basis.count() != len(bases):
            self.basis.clear()
            self.basis.addItems(bases)
        self.basis.setEnabled(bool(bases))

    def show_link(self, source: str) -> None:
        self.link.setText(f"Linked to its {source.lower()}. A change here unlinks it; Undo links it again.")
        self.link.setVisible(bool(source))

    def show_broken(self, message: str) -> None:
        """The properties make no geometry, so there is nothing to edit until they are mended."""
        self.usable = False
        self.form.setEnabled(False)
        self.say(message)

    def show_geometry(self, geometry: Shapeable, chosen: int | None) -> None:
        if not self.usable:
            self.usable = True
            self.form.setEnabled(True)
            self.say("")
        is_curve = isinstance(geometry, epicycle.Curve)
        for widget in (self.tools["insert"], self.comb, self.comb_size):
            widget.setEnabled(is_curve)
        self.tools["slide"].setEnabled(isinstance(geometry, WeightedCurve))
        if isinstance(geometry, epicycle.PSplineSurface):
            self.tools["move"].setChecked(True)
        if not isinstance(geometry, Polar):
            self.basis.setCurrentText(geometry.basis)
            if geometry.basis != "barycentric":
                self.tools["move"].setChecked(True)
        self.hint.setText(self._hint(geometry))
        degree = (
            f"Degrees {geometry.degree_u} and {geometry.degree_v}"
            if isinstance(geometry, Surface)
            else f"Degree {geometry.degree}"
        )
        self.summary.setText(f"{degree}, {len(in_space(geometry.points))} points")
        self._show_weight(geometry, chosen)

    def _hint(self, geometry: Shapeable) -> str:
        if not has_handles(geometry):
            return "Fourier coefficients are not points. Choose another basis to edit the shape."
        if self.tool() == "move" and not isinstance(geometry, WeightedCurve):
            return "Drag a point along its ray." if isinstance(geometry, Polar) else "Drag a point."
        return _TOOLS[self.tool()]

    def _show_weight(self, geometry: Shapeable, k: int | None) -> None:
        self._scale = None
        text, note = (
            "",
            "" if isinstance(geometry, Polar) else "Click a point to change its weight.",
        )
        if k is not None and isinstance(geometry, epicycle.PSplineSurface):
            i, j = divmod(k, geometry.radii.shape[1])
            note = f"Point {i}, {j}: radius {geometry.radii[i, j]:.6g} mm"
        if k is not None and not isinstance(geometry, Polar):
            weight = _tools.weights_of(geometry)[k]
            text, note = f"{weight:.6g}", f"Point {k}"
            try:
                if isinstance(geometry, WeightedCurve):
                    self._scale = WeightScale(geometry, k)
                    note += ": no pole between {:.4g} and {:.4g}".format(*self._scale.range).replace(
                        "inf", "∞"
                    )
                    self.slider.blockSignals(True)
                    self.slider.setValue(round(self._scale.share(weight) * _SLIDER_STEPS))
                    self.slider.blockSignals(False)
            except epicycle.Error as error:
                note += f": {error}"
        self.slider.setEnabled(self._scale is not None)
        self.weight.setEnabled(bool(text))
        self.weight.setText(text)
        self.range.setText(note)

    def _take_tool(self) -> None:
        geometry = self._editor.geometry
        if self.tool() != "move" and isinstance(geometry, WeightedCurve) and geometry.basis != "barycentric":
            self._editor.commit("Change basis", lambda: Edit(_tools.on_curve_form(geometry)))
        self.hint.setText(self._hint(self._editor.geometry))

    def _change_basis(self) -> None:
        geometry, basis = self._editor.geometry, self.basis.currentText()
        if not isinstance(geometry, Polar) and basis != geometry.basis:
            self._editor.commit("Change basis", lambda: Edit(geometry.with_basis(basis)))

    def _elevate(self) -> None:
        self._editor.commit("Elevate", lambda: Edit(_tools.elevated(self._editor.geometry)))

    def _weighted(self, weight: float) -> Edit:
        assert self._editor.chosen is not None
        return _tools.with_weight(self._editor.geometry, self._editor.chosen, weight)

    def _slide_weight(self, step: int) -> None:
        assert self._scale
        weight = self._scale.weight(step / _SLIDER_STEPS)
        self.weight.setText(f"{weight:.6g}")
        if self.slider.isSliderDown():
            self._editor.preview(lambda: self._weighted(weight))
        else:
            self._editor.commit("Change weight", lambda: self._weighted(weight))

    def _release_weight(self) -> None:
        self._editor.commit_preview("Change weight")

    def _type_weight(self) -> None:
        if not self.weight.isModified():
            return
        self.weight.setModified(False)
        text = self.weight.text()
        try:
            weight = float(text)
        except ValueError:
            self._show_weight(self._editor.geometry, self._editor.chosen)
            self.say(f"{text!r} is not a number such as 1.5")
            return
        self._editor.commit("Change weight", lambda: self._weighted(weight))

    # FreeCAD calls the rest.

    def getStandardButtons(self) -> int:
        close = QtGui.QDialogButtonBox.Close
        return int(getattr(close, "value", close))  # a Python enum from PySide 6

    def isAllowedAlterDocument(self) -> bool:
        return True

    def reject(self) -> None:
        self._on_close()
