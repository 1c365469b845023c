#pragma once

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <TopoDS_Shape.hxx>
#include <TopoDS_Wire.hxx>

#include "epicycle/fit.hpp"
#include "epicycle/machine_file.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/write.hpp"

/// To Open CASCADE and back. Every failure is an Error, never a Standard_Failure.
namespace epicycle::occt {

Handle(Geom_BSplineCurve) to_geom(const NurbsCurve& curve);
Handle(Geom_BSplineSurface) to_geom(const NurbsSurface& surface);
/// In the plane's own coordinates. Throws Error if the curve leaves the plane.
Handle(Geom2d_BSplineCurve) to_geom2d(const NurbsCurve& curve, const Plane& plane = {});

/// The same curve with the same parameter. Open CASCADE takes only positive weights, so a curve with
/// others is elevated until it has them. Throws Error if that needs a degree above 25; `to_nurbs` has no such
/// limit.
Handle(Geom_BezierCurve) to_bezier(const RationalCurve& curve);
/// With the same poles and weights, bit for bit. Throws Error for a null handle, or a single point.
RationalCurve from_geom(const Handle(Geom_BezierCurve) & curve);

/// A closed curve or wire as a series, with the same start and direction. The default tolerance is
/// 1e-6 of its size. The series almost stops at each corner, and so follows it closely. Throws Error
/// if the ends do not meet, or, with the place and a tolerance that works, if it cannot meet this one.
Fitted<TrigCurve> fit(const Handle(Geom_Curve) & curve, std::optional<double> tolerance = {});
Fitted<TrigCurve> fit(const TopoDS_Wire& wire, std::optional<double> tolerance = {});

/// A wire for a curve. For a surface an outward-facing solid, or a shell if it has a `solid_defect`.
TopoDS_Shape to_shape(const Geometry& geometry, const NurbsOptions& options = {});

/// Each throws Error unless the outline is closed, plane and does not self-intersect.
TopoDS_Shape face(const Geometry& outline, const NurbsOptions& options = {});
TopoDS_Shape extrude(const Geometry& outline, double height, const NurbsOptions& options = {});
/// Also throws Error if the axis leaves the outline's plane, or meets the outline.
TopoDS_Shape revolve(const Geometry& outline, const Revolution& revolution = {},
                     const NurbsOptions& options = {});

/// What `epicycle::write` puts in a file for the same build and offset, with the same refusals: nested
/// curves make holes. Several shapes form a compound.
TopoDS_Shape build(const std::vector<Geometry>& curves, const Build& shape, const NurbsOptions& options = {},
                   double offset = 0);
/// As `build`, of which it keeps the part from one half-plane through the z axis anticlockwise to the other,
/// with plane caps. Throws Error for a shape that is no ring about z.
TopoDS_Shape sector(const std::vector<Geometry>& forms, const Build& shape, const Interval& angles,
                    const NurbsOptions& options = {}, double offset = 0);

/// A compound of the shape in each of its symmetric places. The copies share its geometry.
TopoDS_Shape copies(const TopoDS_Shape& shape, const Symmetry& symmetry);

/// The solids of `describe_machine`, in that order, as a compound if there are several. Neighbours share
/// their faces, and symmetric coils their geometry.
TopoDS_Shape build_machine(const Machine& machine, const MachineOptions& options = {});

/// Writes STEP, IGES, BREP or STL by the extension, in millimetres, silently and atomically.
void write(const std::filesystem::path& path, const TopoDS_Shape& shape, const std::string& name = {});

}  // namespace epicycle::occt
