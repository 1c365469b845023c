#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "occt/kernel.hpp"
#include "stl/stl.hpp"

namespace epicycle::detail {
namespace {

/// The mesher has absolute thresholds, so it works on a copy of this diagonal about the origin.
constexpr double meshing_size = 100;

/// From the surface's point to `point` along the normal, since a shift within the surface is no error.
double normal_gap(const Adaptor3d_Surface& surface, const gp_XY& parameters, const gp_XYZ& point) {
  gp_Pnt on_surface;
  gp_Vec along_u;
  gp_Vec along_v;
  surface.D1(parameters.X(), parameters.Y(), on_surface, along_u, along_v);
  const gp_XYZ offset = on_surface.XYZ() - point;
  const gp_XYZ normal = along_u.Crossed(along_v).XYZ();
  return normal.Modulus() > 0 ? std::abs(offset.Dot(normal)) / normal.Modulus() : offset.Modulus();
}

/// Measures the face's triangles, and adds them at the model's own place and size.
void add_meshed_face(Mesh& mesh, const TopoDS_Face& face, const gp_Trsf& to_model) {
  TopLoc_Location location;
  const Handle(Poly_Triangulation) triangles = BRep_Tool::Triangulation(face, location);
  if (triangles.IsNull()) fail("Open CASCADE could not mesh a face; write STEP instead");
  const BRepAdaptor_Surface surface(face);
  const auto point = [&](int node) { return triangles->Node(node).Transformed(location.Transformation()); };
  const auto corner = [&](int node) {
    return rounded_corner(vector_of(point(node).Transformed(to_model).XYZ()));
  };
  const auto gap_amid = [&](std::initializer_list<int> nodes) {
    gp_XYZ sum;
    gp_XY parameters;
    for (const int node : nodes) {
      sum += point(node).XYZ();
      parameters += triangles->UVNode(node).XY();
    }
    const auto count = static_cast<double>(nodes.size());
    return to_model.ScaleFactor() * normal_gap(surface, parameters / count, sum / count);
  };
  for (int i = 1; i <= triangles->NbTriangles(); ++i) {
    const Poly_Triangle triangle = triangles->Triangle(i);
    const int a = triangle.Value(1);
    const int b = triangle.Value(2);
    const int c = triangle.Value(3);
    add_facet(mesh.facets, {corner(a), corner(b), corner(c)}, face.Orientation() == TopAbs_REVERSED);
    mesh.deviation =
        std::max({mesh.deviation, gap_amid({a, b}), gap_amid({b, c}), gap_amid({c, a}), gap_amid({a, b, c})});
  }
}

Mesh triangulated(const TopoDS_Shape& copy, const gp_Trsf& to_model, double deflection) {
  IMeshTools_Parameters parameters;
  parameters.Deflection = deflection / to_model.ScaleFactor();
  BRepTools::Clean(copy);
  const BRepMesh_IncrementalMesh mesher(copy, parameters);
  Mesh mesh;
  for (TopExp_Explorer faces(copy, TopAbs_FACE); faces.More(); faces.Next()) {
    add_meshed_face(mesh, TopoDS::Face(faces.Current()), to_model);
  }
  return mesh;
}

/// The mesher takes its deflection as a hint, so measure the result and tighten it.
Mesh refined_mesh(const TopoDS_Shape& copy, const gp_Trsf& to_model, double tolerance) {
  double best = std::numeric_limits<double>::infinity();
  // The first share suits most shapes; each further one about doubles the triangles.
  for (const double share : {0.5, 0.25, 0.1, 0.04}) {
    Mesh mesh = triangulated(copy, to_model, share * tolerance);
    require_facet_count(static_cast<double>(mesh.facets.size()), limits::triangles);
    if (mesh.deviation <= tolerance) return mesh;
    best = std::min(best, mesh.deviation);
  }
  fail("Open CASCADE's mesh comes no closer than {:.3g} mm; write STEP instead", best);
}

}  // namespace

Mesh mesh_of(const TopoDS_Shape& shape) {
  return in_kernel([&] {
    if (TopExp_Explorer(shape, TopAbs_EDGE, TopAbs_FACE).More() ||
        !TopExp_Explorer(shape, TopAbs_FACE).More()) {
      fail("STL holds only surfaces, not a bare curve; write STEP, IGES or BREP");
    }
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    const double diagonal = std::sqrt(box.SquareExtent());
    const gp_XYZ centre = (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
    const double tolerance = default_mesh_tolerance * diagonal;
    const double rounding = single_precision_rounding(centre.Modulus() + diagonal / 2, tolerance);

    gp_Trsf to_model;
    to_model.SetScale(gp_Pnt(), diagonal / meshing_size);
    to_model.SetTranslationPart(gp_Vec(centre));
    const TopoDS_Shape copy = BRepBuilderAPI_Transform(shape, to_model.Inverted(), true).Shape();
    Mesh mesh = refined_mesh(copy, to_model, tolerance - rounding);
    mesh.deviation += rounding;
    return mesh;
  });
}

}  // namespace epicycle::detail
