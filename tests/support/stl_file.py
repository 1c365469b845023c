"""Reads binary STL without Epicycle."""

import numpy as np

FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def triangles_in(path):
    """By triangle, corner and axis."""
    return np.fromfile(path, FACET, offset=84)["corners"].astype(float)
