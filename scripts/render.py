"""Inside FreeCAD's window: renders each STEP file of the current folder as a PNG beside it."""

import os
from pathlib import Path

import FreeCAD
import FreeCADGui
import ImportGui
import Part

WIDTH, HEIGHT = 560, 400


def render(path: Path) -> None:
    document = FreeCAD.newDocument()
    shape = Part.read(str(path))
    if b"COLOUR_RGB" in path.read_bytes():
        ImportGui.insert(str(path), document.Name, merge=False)
    else:
        feature = document.addObject("Part::Feature")
        feature.Shape, feature.ViewObject.ShapeColor = shape, (0.55, 0.72, 0.92)
    for look in (item.ViewObject for item in document.findObjects("Part::Feature")):
        look.DisplayMode, look.Lighting = "Shaded", "Two side"
        look.Deviation, look.AngularDeflection = 0.02, 3
    document.recompute()
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    frame(view, shape)
    view.saveImage(str(path.with_suffix(".png")), WIDTH, HEIGHT, "White")
    FreeCAD.closeDocument(document.Name)


def frame(view: "FreeCADGui.View3DInventorPy", shape: Part.Shape) -> None:
    """FreeCAD's own fit goes by a sphere round the control points, and leaves the shape small."""
    turn = view.getCameraOrientation()
    inverse = turn.inverted()
    box = FreeCAD.BoundBox()
    for point in shape.tessellate(shape.BoundBox.DiagonalLength / 500)[0]:
        box.add(inverse.multVec(point))
    eye = turn.multVec(box.Center + FreeCAD.Vector(0, 0, box.DiagonalLength))
    camera = view.getCameraNode()
    camera.position.setValue(*eye)
    camera.nearDistance.setValue(0)
    camera.farDistance.setValue(2 * box.DiagonalLength)
    camera.height.setValue(1.08 * max(box.YLength, box.XLength * HEIGHT / WIDTH))


def main() -> None:
    import pivy.coin  # noqa: F401  # gives Python the camera

    # FreeCAD would print an exception, and then wait for its user.
    status = 1
    try:
        for path in sorted(Path.cwd().glob("*.step")):
            render(path)
        status = 0
    finally:
        os._exit(status)


main()
