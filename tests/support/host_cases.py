"""Shapes for a host's kernel to build, each with its type and its measure in closed form."""

from math import pi

ELLIPSE_LENGTH = 158.6543958929059  # 120·E(5/9), for the semi-axes 30 and 20


def host_cases(ep):
    """For each name: the objects, the options, the shape's type, and its length, area or volume."""
    ellipse, arc = ep.ellipse(30, 20), ep.RationalCurve.from_bezier([[1, 0], [1, 1], [0, 1]], [1, 1, 2])
    plate = [ellipse, ep.circle(5)]
    tilted = [curve.transformed([[0, 0, 1], [0.6, 0.8, 0], [-0.8, 0.6, 0]], (5, 6, 7)) for curve in plate]
    square = ep.PSpline.from_period(1, [0, pi / 2, pi, 3 * pi / 2], [10] * 4)
    far = ep.circle(50).transformed([[1, 0, 0], [0, 1, 0], [0, 0, 1]], (1e6, 0, 0))
    slot = ep.Contour.from_polygon([(-10, -5), (10, -5), (10, 5), (-10, 5)], [0, pi, 0, pi])
    drum = ep.PSplineSurface.from_net(
        "cylindrical", (2, 1), [k * pi / 4 for k in range(4)], [0, 0, 5, 5], [[8**0.5] * 2] * 4, closed=True
    )
    about_x = {"origin": (0, 50, 0), "direction": (1, 0, 0)}
    return {
        "circle": (ep.circle(5), {"degree": 3}, "Wire", 10 * pi),
        "arc": (arc, {}, "Wire", pi / 2),
        "corners": (square, {}, "Wire", 40 * 2**0.5),
        "face": (plate, {"build": ep.Face()}, "Face", 575 * pi),
        "exact": (ellipse.reversed(), {"build": ep.Face(), "exact": True}, "Face", 600 * pi),
        "extrusion": (tilted, {"build": ep.Extrusion(-4)}, "Solid", 2300 * pi),
        "prism": (square, {"build": ep.Extrusion(2)}, "Solid", 400),
        "far": (far, {"build": ep.Extrusion(2)}, "Solid", 5000 * pi),
        "offset": ([ep.circle(9), ep.circle(5)], {"build": ep.Extrusion(1), "offset": 1}, "Solid", 84 * pi),
        "revolution": (ellipse, {"build": ep.Revolution(**about_x)}, "Solid", 600 * pi * 100 * pi),
        "part turn": (plate, {"build": ep.Revolution(-1, **about_x)}, "Solid", 575 * pi * 50),
        "torus": (ep.torus(30, 5), {}, "Solid", 1500 * pi**2),
        "inward": (ep.torus(30, 5).reversed_u(), {"exact": True}, "Solid", 1500 * pi**2),
        "sphere": (ep.sphere(3, "bezier"), {}, "Solid", 36 * pi),
        "tube": (ep.circle(20), {"build": ep.Tube(2)}, "Solid", 160 * pi**2),
        "bar": (ep.circle(20), {"build": ep.Bar(3, 2)}, "Solid", 240 * pi),
        "sweep": (ep.circle(20), {"build": ep.Sweep(ep.ellipse(2, 1))}, "Solid", 80 * pi**2),
        "hollow ring": (plate, {"build": ep.Revolution(**about_x)}, "Solid", 575 * pi * 100 * pi),
        "oval tube": (ellipse, {"build": ep.Tube(2)}, "Solid", 4 * pi * ELLIPSE_LENGTH),
        "oval bar": (ellipse, {"build": ep.Bar(3, 2)}, "Solid", 6 * ELLIPSE_LENGTH),
        "oval sweep": (ellipse, {"build": ep.Sweep(ep.ellipse(2, 1))}, "Solid", 2 * pi * ELLIPSE_LENGTH),
        "contour": (slot, {}, "Wire", 40 + 10 * pi),
        "slotted": ([ellipse, slot], {"build": ep.Extrusion(2)}, "Solid", 1150 * pi - 400),
        "turned slot": (slot, {"build": ep.Revolution(**about_x)}, "Solid", (200 + 25 * pi) * 100 * pi),
        "twisted": (plate, {"build": ep.Extrusion(6, 0.3, 0.5)}, "Solid", 575 * pi * 3.5),
        "half turn": (ep.circle(20), {"build": ep.Bar(3, 2, pi)}, "Solid", 240 * pi),
        "loft": (
            [ellipse, ellipse.scaled(0.5).translated((0, 0, 6))],
            {"build": ep.Loft()},
            "Solid",
            2100 * pi,
        ),
        "wall sector": (ep.torus(30, 5), {"build": ep.Wall(1), "sector": (-1, 1)}, "Solid", 660 * pi),
        "reflector": (ep.focal_conic_arc(3, 0, (0, pi / 2)), {"build": ep.Revolution()}, "Shell", 18 * pi),
        "drum": (drum, {}, "Solid", 20 * pi),
        "several": ([ep.sphere(3), ep.torus(30, 5)], {}, "Compound", 36 * pi + 1500 * pi**2),
    }
