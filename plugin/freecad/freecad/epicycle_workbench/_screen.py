"""Between an object's own coordinates and the pixels of the 3D view."""

import numpy as np

from ._types import Array

_NOT_ZERO = 1e-300  # only keeps a divisor from being 0
_OFF_SCREEN = 1e9  # pixels: beyond any screen, and still small enough to square


class Screen:
    def __init__(self, to_clip: Array, width: float, height: float) -> None:
        """`to_clip` takes the row (x, y, z, 1) to clip coordinates. Pixels count from the top left."""
        self._to_clip = to_clip
        self._from_clip = np.linalg.inv(to_clip)
        self._half = np.array([width, -height]) / 2

    def pixels(self, points: Array) -> Array:
        """Points behind the camera land far off the screen."""
        clip = points @ self._to_clip[:3] + self._to_clip[3]
        depth = clip[:, 3:]
        return np.where(
            depth > 0, clip[:, :2] / np.maximum(depth, _NOT_ZERO) * self._half + abs(self._half), _OFF_SCREEN
        )

    def ray(self, pixel: Array) -> tuple[Array, Array]:
        """A point under the pixel, and the unit direction of sight through it."""
        x, y = (pixel - abs(self._half)) / self._half
        ends = np.array([[x, y, -1, 1], [x, y, 0, 1]]) @ self._from_clip
        near, far = ends[:, :3] / ends[:, 3:]
        return near, (far - near) / np.linalg.norm(far - near)

    def shift(self, start: Array, end: Array, point: Array, normal: Array) -> Array:
        """The move, in the plane through `point`, that follows the pointer from one pixel to another."""

        def on_plane(pixel: Array) -> Array:
            near, sight = self.ray(pixel)
            return np.asarray(near + sight * ((point - near) @ normal) / (sight @ normal))

        step = on_plane(end) - on_plane(start)
        # Without its rounding along the normal, a curve in the xy plane keeps z = 0 exactly.
        return np.asarray(step - normal * (step @ normal))

    def along_line(self, line: Array, pixel: Array) -> tuple[Array, Array]:
        """For each segment of a polyline: its distance from the pixel, and at what share of it."""
        corners = self.pixels(line)
        sides = np.diff(corners, axis=0)
        offsets = pixel - corners[:-1]
        shares = np.clip((offsets * sides).sum(1) / np.maximum((sides * sides).sum(1), _NOT_ZERO), 0, 1)
        return np.linalg.norm(offsets - shares[:, None] * sides, axis=1), shares
