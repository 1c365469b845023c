"""Outlines that are smooth only in parts."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._curve import Curve
from ._types import Array, Error, Plane

_XY = Plane()


@dataclass(frozen=True)
class Line:
    """A straight piece of a contour, from `start` to the start of the next piece."""

    start: ArrayLike


@dataclass(frozen=True)
class Arc:
    """As `Line`, but turning anticlockwise through `angle`, in radians and less than a full turn."""

    start: ArrayLike
    angle: float


@dataclass(frozen=True)
class Spline:
    """A smooth piece of a contour: a clamped B-spline, with each knot as often as it counts."""

    degree: int
    knots: ArrayLike
    points: ArrayLike
    weights: ArrayLike | None = None


_KINDS: dict[str, type[Line | Arc | Spline]] = {"line": Line, "arc": Arc, "spline": Spline}


def _entries(values: dict[str, Any], place: str) -> dict[str, Any]:
    """As a model file has them, so that one reader checks them for every front end."""
    arrays = {key: np.asarray(value, float) for key, value in values.items() if value is not None}
    for key, array in arrays.items():
        if not np.isfinite(array).all():
            raise Error(f"{place}{key}: every number must be finite")
    return {key: array.tolist() for key, array in arrays.items()}


def _piece_entry(piece: object, index: int) -> dict[str, Any]:
    for kind, piece_type in _KINDS.items():
        if isinstance(piece, piece_type):
            return {"kind": kind} | _entries(vars(piece), f"pieces[{index}].")
    raise TypeError(f"a piece is a Line, an Arc or a Spline, not {type(piece).__name__}")


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


class Contour(Curve):
    """A closed chain of lines, circular arcs and splines in a plane. Piece k runs from t = k to k + 1."""

    __slots__ = ()
    type_name = "contour"

    @classmethod
    def from_pieces(
        cls, pieces: Iterable[Line | Arc | Spline], plane: Plane = _XY, *, name: str = ""
    ) -> Contour:
        """Each piece ends where the next one starts. Their points have two coordinates, in the plane."""
        entry = {
            "type": cls.type_name,
            "pieces": [_piece_entry(piece, index) for index, piece in enumerate(pieces)],
        } | _entries(Plane(*plane)._asdict(), "")
        try:
            [(_, form)] = _core.from_json(json.dumps({"epicycle": 1, "objects": [entry]}))
        except Error as error:
            in_the_model = r"^objects\[0\](: |\.|$)"
            error.args = (re.sub(in_the_model, "", str(error)),)
            error.place = re.sub(in_the_model, "", error.place)
            raise
        return cls._of(form, name)

    @classmethod
    def from_polygon(
        cls, points: ArrayLike, angles: ArrayLike | None = None, plane: Plane = _XY, *, name: str = ""
    ) -> Contour:
        """Lines from each point to the next; or arcs, with one angle for each point, where 0 is a line."""
        return cls._of(_core.contour_from_polygon(points, angles, plane), name)

    @property
    def pieces(self) -> list[Line | Arc | Spline]:
        """As `from_pieces` takes them, with tuples of numbers. A spline has knots from 0 to 1."""
        [entry] = json.loads(_core.to_json([("", self._form)]))["objects"]
        return [
            _KINDS[piece["kind"]](**{key: _frozen(value) for key, value in piece.items() if key != "kind"})
            for piece in entry["pieces"]
        ]

    @property
    def corners(self) -> Array:
        """The parameters at which the direction jumps by more than a milliradian."""
        return _core.corners(self._form)

    @property
    def frame(self) -> Plane:
        """The origin and the axes of the pieces' coordinates."""
        return Plane(*_core.frame(self._form))

    def reversed(self) -> Contour:
        """The same shape from the same start, run the other way."""
        return self._with(_core.reversed(self._form))

    def _summary(self) -> str:
        counts = {"piece": round(self.domain.high), "corner": len(self.corners)}
        return ", ".join(f"{count} {noun}{'' if count == 1 else 's'}" for noun, count in counts.items())
