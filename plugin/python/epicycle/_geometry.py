"""What curves and surfaces have in common."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, TypeAlias, TypeVar

from numpy.typing import ArrayLike

from . import _core, _freecad, _ocp
from ._build import Build, native_build
from ._types import Box, warn_of

G = TypeVar("G", bound="Geometry")


class Geometry:
    """A curve or a surface with a name. It never changes: each edit returns a new one of the same name."""

    __slots__ = ("_form", "_name")
    _form: _core.Form
    _name: str
    _classes: ClassVar[dict[str, type[Geometry]]] = {}

    type_name: ClassVar[str]
    """The "type" of the model file."""

    def __init__(self, *_arguments: object, **_options: object) -> None:
        kind = type(self)
        makers = ", ".join(name for name in dir(kind) if name.startswith("from_"))
        raise TypeError(f"make a {kind.__name__} with {makers or 'epicycle.read or a fit'}")

    def __init_subclass__(cls) -> None:
        if "type_name" in vars(cls):
            cls._classes.setdefault(cls.type_name, cls)

    @classmethod
    def _of(cls: type[G], form: _core.Form, name: str = "") -> G:
        if not isinstance(name, str):
            raise TypeError(f"a name must be a str, not {type(name).__name__}")
        made = object.__new__(cls)
        made._form = form
        made._name = name
        return made

    def _with(self: G, form: _core.Form) -> G:
        # Not through _of: a small edit takes about as long as one more call would.
        made = object.__new__(type(self))
        made._form = form
        made._name = self._name
        return made

    @property
    def name(self) -> str:
        """The name that files and reports give it; may be empty."""
        return self._name

    def with_name(self: G, name: str) -> G:
        """The same geometry under another name."""
        return self._of(self._form, name)

    def transformed(self: G, linear: ArrayLike, shift: ArrayLike = (0, 0, 0)) -> G:
        """`linear @ point + shift`, for a 3 by 3 matrix. A p-spline cannot be stretched or sheared."""
        return self._with(_core.transformed(self._form, linear, shift))

    def scaled(self: G, factor: float) -> G:
        """Scaled about the origin, by a positive factor."""
        return self._with(_core.scaled(self._form, factor))

    def rotated(self: G, angle: float, axis: ArrayLike = (0, 0, 1)) -> G:
        """Turned anticlockwise, in radians, about an axis through the origin."""
        return self._with(_core.rotated(self._form, angle, axis))

    def translated(self: G, shift: ArrayLike) -> G:
        """Moved by a vector of two or three coordinates."""
        return self._with(_core.translated(self._form, shift))

    def bounding_box(self) -> Box:
        """The tight box, from the extremes of each coordinate."""
        return Box(*_core.bounding_box(self._form))

    def to_freecad(
        self,
        build: Build | None = None,
        *,
        offset: float = 0,
        tolerance: float | None = None,
        degree: int = 7,
        exact: bool = False,
        nurbs_only: bool = False,
        sector: tuple[float, float] | None = None,
        nfp: int = 1,
        stellsym: bool = False,
    ) -> Any:
        """A `Part.Shape`; see `epicycle.to_freecad`. For the bare B-spline, use `to_nurbs().to_freecad()`."""
        return to_freecad(
            self,
            build,
            offset=offset,
            tolerance=tolerance,
            degree=degree,
            exact=exact,
            nurbs_only=nurbs_only,
            sector=sector,
            nfp=nfp,
            stellsym=stellsym,
        )

    def to_ocp(
        self,
        build: Build | None = None,
        *,
        offset: float = 0,
        tolerance: float | None = None,
        degree: int = 7,
        exact: bool = False,
        nurbs_only: bool = False,
        sector: tuple[float, float] | None = None,
        nfp: int = 1,
        stellsym: bool = False,
    ) -> Any:
        """A `TopoDS_Shape`; see `epicycle.to_ocp`. For the bare B-spline, use `to_nurbs().to_ocp()`."""
        return to_ocp(
            self,
            build,
            offset=offset,
            tolerance=tolerance,
            degree=degree,
            exact=exact,
            nurbs_only=nurbs_only,
            sector=sector,
            nfp=nfp,
            stellsym=stellsym,
        )

    def __getstate__(self) -> str:
        return _core.to_json([(self._name, self._form)])

    def __setstate__(self, state: str) -> None:
        [(self._name, self._form)] = _core.from_json(state)

    def __copy__(self: G) -> G:
        return self

    def __deepcopy__(self: G, _memo: object) -> G:
        return self

    def __eq__(self, other: object) -> bool:
        """Equal in name, form and every number."""
        if not isinstance(other, Geometry):
            return NotImplemented
        return self is other or self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def _summary(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        name = f" {self._name!r}" if self._name else ""
        return f"<{type(self).__name__}{name}: {self._summary()}>"

    def _repr_svg_(self) -> str:
        return _core.to_svg([(self._name, self._form)], (True, False, False))


Objects: TypeAlias = Geometry | Iterable[Geometry]


def from_native(name: str, form: _core.Form) -> Any:
    """An object of the class that suits the form."""
    return Geometry._classes[_core.type_name(form)]._of(form, name)


def native_objects(objects: Objects) -> list[tuple[str, _core.Form]]:
    if isinstance(objects, Geometry):
        return [(objects._name, objects._form)]
    natives = []
    for item in [objects] if hasattr(objects, "form") or not isinstance(objects, Iterable) else objects:
        if not isinstance(item, Geometry):
            remedy = "; pass its .form" if hasattr(item, "form") else ""
            raise TypeError(f"expected a curve or a surface, not {type(item).__name__}{remedy}")
        natives.append((item._name, item._form))
    return natives


def _brep_text(
    objects: Objects,
    build: Build | None,
    offset: float,
    options: _core.NurbsOptions,
    sector: tuple[float, float] | None,
    symmetry: _core.Symmetry,
) -> str:
    text, warnings = _core.built_shape(
        native_objects(objects), native_build(build), offset, options, sector, symmetry
    )
    warn_of(warnings)
    return text


def to_freecad(
    objects: Objects,
    build: Build | None = None,
    *,
    offset: float = 0,
    tolerance: float | None = None,
    degree: int = 7,
    exact: bool = False,
    nurbs_only: bool = False,
    sector: tuple[float, float] | None = None,
    nfp: int = 1,
    stellsym: bool = False,
) -> Any:
    """What `write` puts in a file, as a `Part.Shape` made by FreeCAD's own kernel.

    Without a build, a curve is a wire and a surface a solid. Several shapes form a compound.
    """
    return _freecad.shape(
        _brep_text(objects, build, offset, (tolerance, degree, exact, nurbs_only), sector, (nfp, stellsym))
    )


def to_ocp(
    objects: Objects,
    build: Build | None = None,
    *,
    offset: float = 0,
    tolerance: float | None = None,
    degree: int = 7,
    exact: bool = False,
    nurbs_only: bool = False,
    sector: tuple[float, float] | None = None,
    nfp: int = 1,
    stellsym: bool = False,
) -> Any:
    """As `to_freecad`, but a `TopoDS_Wire`, `_Face`, `_Shell`, `_Solid` or `_Compound` of the OCP package.

    CadQuery and build123d take these.
    """
    return _ocp.shape(
        _brep_text(objects, build, offset, (tolerance, degree, exact, nurbs_only), sector, (nfp, stellsym))
    )
