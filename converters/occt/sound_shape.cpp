#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "occt/kernel.hpp"

namespace epicycle::detail {
namespace {

void require_finite_place(const gp_Pnt& point) {
  if (!std::isfinite(point.X() + point.Y() + point.Z())) fail("it holds a number that is not finite");
}

double middle_of_bounded(double first, double last) {
  if (Precision::IsInfinite(first) || Precision::IsInfinite(last)) fail("it is endless; trim it");
  return (first + last) / 2;
}

void require_sound_vertex(const TopoDS_Shape& vertex) {
  require_finite_place(BRep_Tool::Pnt(TopoDS::Vertex(vertex)));
}

void require_sound_edge(const TopoDS_Shape& shape) {
  const TopoDS_Edge& edge = TopoDS::Edge(shape);
  if (BRep_Tool::Degenerated(edge)) return;
  if (!BRep_Tool::IsGeometric(edge)) fail("it has no curve");
  const BRepAdaptor_Curve curve(edge);
  require_finite_place(curve.Value(middle_of_bounded(curve.FirstParameter(), curve.LastParameter())));
  if (curve.GetType() != GeomAbs_BSplineCurve) return;
  const Handle(Geom_BSplineCurve) spline = curve.BSpline();
  for (const gp_Pnt& pole : spline->Poles()) require_finite_place(pole);
}

void require_sound_face(const TopoDS_Shape& shape) {
  const TopoDS_Face& face = TopoDS::Face(shape);
  if (TopLoc_Location location; BRep_Tool::Surface(face, location).IsNull()) fail("it has no surface");
  const BRepAdaptor_Surface surface(face);
  require_finite_place(surface.Value(middle_of_bounded(surface.FirstUParameter(), surface.LastUParameter()),
                                     middle_of_bounded(surface.FirstVParameter(), surface.LastVParameter())));
  if (surface.GetType() != GeomAbs_BSplineSurface) return;
  const Handle(Geom_BSplineSurface) spline = surface.BSpline();
  for (int i = 1; i <= spline->NbUPoles(); ++i) {
    for (int j = 1; j <= spline->NbVPoles(); ++j) require_finite_place(spline->Pole(i, j));
  }
}

/// Parts are numbered from 1, as DRAW and FreeCAD do. Returns their count.
int require_each_part(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind, std::string_view name,
                      void (*require)(const TopoDS_Shape&)) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> parts;
  TopExp::MapShapes(shape, kind, parts);
  for (int i = 1; i <= parts.Extent(); ++i)
    at_place(fmt::format("{} {}", name, i), [&] { in_kernel([&] { require(parts(i)); }); });
  return parts.Extent();
}

}  // namespace

void require_sound(const TopoDS_Shape& shape) {
  const int vertices = require_each_part(shape, TopAbs_VERTEX, "vertex", require_sound_vertex);
  require_each_part(shape, TopAbs_EDGE, "edge", require_sound_edge);
  require_each_part(shape, TopAbs_FACE, "face", require_sound_face);
  if (vertices == 0) fail("the shape is empty");
}

}  // namespace epicycle::detail
