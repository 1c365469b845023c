"""Inside FreeCAD's GUI: sets the scene for a test, and tells it where things are and what they show."""

from pathlib import Path

import epicycle
import FreeCAD
import FreeCADGui
import headless
import linking  # noqa: F401 (for the tests' expressions)
import Part
import part_design  # noqa: F401 (for the tests' expressions)
import surfaces  # noqa: F401 (for the tests' expressions)
from freecad.epicycle_workbench import builds, features
from PySide import QtCore, QtGui

MAIN = FreeCADGui.getMainWindow()


class ReleaseCounter(QtCore.QObject):
    count = 0

    def eventFilter(self, watched, event):
        # Each real event goes to one window, and from there to any number of widgets.
        self.count += event.type() == QtCore.QEvent.MouseButtonRelease and watched.isWindowType()
        return False


_counter = ReleaseCounter()
QtGui.QApplication.instance().installEventFilter(_counter)


def releases():
    return _counter.count


def reset():
    if dialog := QtGui.QApplication.activeModalWidget():
        dialog.reject()
    for name in FreeCAD.listDocuments():
        FreeCADGui.getDocument(name).resetEdit()
        FreeCAD.closeDocument(name)
    MAIN.showNormal()
    MAIN.setGeometry(0, 0, 1280, 800)
    MAIN.activateWindow()
    FreeCAD.newDocument()
    # Showing itself at a warning would resize the view.
    for dock in MAIN.findChildren(QtGui.QDockWidget):
        dock.setVisible(dock.objectName() not in ("Report view", "Python console", "Selection view"))
    output = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/OutputWindow")
    for kind in ("Warning", "Error"):
        output.SetBool(f"checkShowReportViewOn{kind}", False)
    view().setAnimationEnabled(False)


def messages():
    """FreeCAD 1.x prints none of them to the terminal."""
    return MAIN.findChild(QtGui.QTextEdit, "Report view").toPlainText()


def view():
    return FreeCADGui.ActiveDocument.ActiveView


def feature():
    return [item for item in FreeCAD.ActiveDocument.Objects if features.is_feature(item)][-1]


def editor():
    editing = FreeCADGui.ActiveDocument.getInEdit()
    return editing and editing.Proxy._editor


def edit_file(path):
    headless.added(FreeCAD.ActiveDocument, epicycle.read(path)[0])
    FreeCADGui.ActiveDocument.setEdit(feature())
    look("Top")


def look(side, camera="Orthographic"):
    view().setCameraType(camera)
    getattr(view(), f"view{side}")()
    view().fitAll()


def _names():
    return globals() | {"document": FreeCAD.ActiveDocument, "Part": Part}


def execute(code):
    exec(code, _names())


def value(expression):
    return eval(expression, _names())


def state():
    """Of the last Epicycle object."""
    geometry = features.geometry_of(feature())
    return {
        "model": epicycle.to_json(geometry),
        "basis": getattr(geometry, "basis", None),
        "points": geometry.points.reshape(-1, geometry.points.shape[-1]).tolist(),
        "length": feature().Shape.Length,
        "steps": FreeCAD.ActiveDocument.UndoNames,
    }


def _settle():
    """Carries out the layouts that are due, so that places are final."""
    for _ in range(8):
        QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.LayoutRequest)


def _centre(widget, point=None):
    _settle()
    place = widget.mapToGlobal(widget.rect().center() if point is None else point)
    return [place.x(), place.y()] if widget.isVisible() and widget.isEnabled() else None


def at_rest():
    framing = editor().framing
    return not framing._timer.isActive() and framing._seen == framing._pose()


def hidden_handles():
    """How many of the editor's handles lie outside the view, or under another widget."""
    frame = view().graphicsView()
    widgets = [QtGui.QApplication.widgetAt(*pixel_of(point)) for point in editor()._picture.handles]
    return sum(widget not in (frame, frame.viewport()) for widget in widgets)


def pixel_of(point):
    """By FreeCAD's own projection, which owes nothing to the workbench's."""
    _settle()
    placed = feature().getGlobalPlacement().multVec(FreeCAD.Vector(*point))
    x, y = view().getPointOnScreen(placed)
    widget = view().graphicsView()
    return _centre(widget, QtCore.QPoint(x, widget.height() - y))


def pixel_on_curve(t):
    return pixel_of(features.geometry_of(feature()).evaluate(t))


def button_of(command):
    [action] = FreeCADGui.Command.get(command).getAction()
    buttons = [button for button in MAIN.findChildren(QtGui.QToolButton) if button.isVisible()]
    return next((_centre(button) for button in buttons if button.text() == action.iconText()), None)


def own_commands():
    return [name for name in FreeCADGui.listCommands() if name.startswith("Epicycle_")]


def linked_properties():
    [curve] = features.create_linked("Formula")
    made = features.create_linked("Table", File=headless.ROOT / "data/airfoil.dat")
    made += [*features.create_linked("Transform", Base=curve), builds.create("Tube", [curve])]
    return [name for item in (curve, *made) for name in item.PropertiesList]


def close_button(name="Close"):
    buttons = [
        box.button(getattr(QtGui.QDialogButtonBox, name)) for box in MAIN.findChildren(QtGui.QDialogButtonBox)
    ]
    return next((_centre(button) for button in buttons if button and button.isVisible()), None)


def tree_row(label):
    for tree in MAIN.findChildren(QtGui.QTreeWidget):
        for item in tree.findItems(label, QtCore.Qt.MatchRecursive) if tree.isVisible() else ():
            if not (row := tree.visualItemRect(item)).isEmpty():  # as it is under a collapsed parent
                return _centre(tree.viewport(), row.center())
    return None


def widget_of(name):
    panel = editor().panel
    return _centre(panel.tools.get(name) or getattr(panel, name))


def slider_handle():
    slider = editor().panel.slider
    x = QtGui.QStyle.sliderPositionFromValue(1, slider.maximum(), slider.value(), slider.width() - 14) + 7
    return _centre(slider, QtCore.QPoint(x, slider.height() // 2))


def dialog():
    """The texts of the open dialog, once it takes keys."""
    box = QtGui.QApplication.activeModalWidget()
    if not box or not box.isVisible():
        return None
    box.activateWindow()
    texts = " ".join(label.text() for label in box.findChildren(QtGui.QLabel))
    return texts if box.isActiveWindow() else None


def fill_in(name, text):
    box = QtGui.QApplication.activeModalWidget()
    box.findChild(QtGui.QLineEdit, name).setText(text)


def tick(name):
    QtGui.QApplication.activeModalWidget().findChild(QtGui.QCheckBox, name).setChecked(True)


def select(*labels):
    FreeCADGui.Selection.clearSelection()
    for label in labels:
        FreeCADGui.Selection.addSelection(*FreeCAD.ActiveDocument.getObjectsByLabel(label))


def fill_in_file(path):
    fill_in("fileNameEdit", path)


def focused():
    MAIN.activateWindow()
    return MAIN.isActiveWindow() and MAIN.windowHandle().isExposed()


def open_saved():
    document = FreeCAD.openDocument(str(headless.SAVED))
    return [
        Path(item.ViewObject.Proxy.getIcon()).exists()
        for item in filter(features.is_feature, document.Objects)
    ]


def screenshot(path):
    QtGui.QApplication.primaryScreen().grabWindow(0).save(path)


def new_body():
    body = FreeCAD.ActiveDocument.addObject("PartDesign::Body", "Body")
    view().setActiveObject("pdbody", body)
    FreeCAD.ActiveDocument.recompute()


def run_soon(command):
    """Returns at once, though the command opens a dialog."""
    QtCore.QTimer.singleShot(0, lambda: FreeCADGui.runCommand(command))


def choose_file_type(words):
    box = QtGui.QApplication.activeModalWidget()
    choices = box.findChild(QtGui.QComboBox, "fileTypeCombo")
    index = choices.findText(words, QtCore.Qt.MatchStartsWith)
    assert index >= 0, words
    box.selectNameFilter(box.nameFilters()[index])
