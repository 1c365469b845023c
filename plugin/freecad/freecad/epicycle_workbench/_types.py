from typing import TypeAlias

import epicycle
import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
WeightedCurve: TypeAlias = epicycle.TrigCurve | epicycle.RationalCurve
PolygonCurve: TypeAlias = WeightedCurve | epicycle.PSpline
Curve: TypeAlias = PolygonCurve | epicycle.Contour
Surface: TypeAlias = epicycle.CyclicSurface | epicycle.PSplineSurface
Polar: TypeAlias = (
    epicycle.PSpline | epicycle.PSplineSurface
)  # with radii, and neither weights nor other bases
Shapeable: TypeAlias = PolygonCurve | Surface  # by its control points
Geometry: TypeAlias = Shapeable | epicycle.Contour


def in_space(points: Array) -> Array:
    """One row of three coordinates for each point of a polygon or a net."""
    rows = points.reshape(-1, points.shape[-1])
    return rows if rows.shape[1] == 3 else np.column_stack([rows, np.zeros(len(rows))])
