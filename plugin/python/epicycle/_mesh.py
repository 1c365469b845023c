"""The triangles of a machine."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._report import Report
from ._types import Array

_TRIANGLE = np.dtype([("count", "u1"), ("corners", "<i4", 3), ("surface", "<i4"), ("solids", "<i4", 2)])


class Mesh(NamedTuple):
    """A conformal mesh: triangles share their vertices, and a face between two solids is there once."""

    vertices: Array
    """In millimetres, rounded to single precision."""
    triangles: NDArray[np.int32]
    """Rows of three indices of vertices, anticlockwise as seen from outside the first of their `solids`."""
    surfaces: NDArray[np.int32]
    """For each triangle, the number of its surface, from 0: all that two solids share, or one plane cap."""
    solids: NDArray[np.int32]
    """For each triangle, the report's index of the solid inside it, and of that outside it, or -1."""
    report: Report

    def surfaces_of(self, solid: int) -> dict[int, NDArray[np.int32]]:
        """The triangles of each surface that bounds this solid, by its number, all facing out of it."""
        found = {}
        for side, step in (0, 1), (1, -1):
            for surface in np.unique(self.surfaces[self.solids[:, side] == solid]).tolist():
                found[surface] = self.triangles[self.surfaces == surface][:, ::step]
        return found


def mesh_in(ply: bytes, report: Report) -> Mesh:
    """From the command's own PLY."""
    header, body = ply.split(b"\nend_header\n", 1)
    vertex_count, triangle_count = map(int, re.findall(rb"^element \w+ (\d+)$", header, re.MULTILINE))
    vertices = np.frombuffer(body, "<f4", 3 * vertex_count).reshape(-1, 3)
    rows = np.frombuffer(body, _TRIANGLE, triangle_count, vertices.nbytes)
    return Mesh(
        vertices.astype(float), rows["corners"].copy(), rows["surface"].copy(), rows["solids"].copy(), report
    )
