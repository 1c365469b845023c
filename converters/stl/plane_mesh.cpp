#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <gp.hxx>
#include <gp_Ax3.hxx>
#include <map>
#include <utility>

#include "stl/stl.hpp"

namespace epicycle::detail {

std::vector<Facet> facets_within(const std::vector<std::vector<Vector>>& polygons, const Plane& plane) {
  // The mesher has absolute thresholds, so it always works at this size. Straight edges need no deflection.
  constexpr double working_size = 1000;
  constexpr double any_deflection = 1e-3;
  const Vector& origin = polygons[0][0];
  double size = 0;
  for (const Vector& corner : polygons[0]) size = std::max(size, (corner - origin).norm());

  const BRep_Builder builder;
  TopoDS_Face face;
  builder.MakeFace(face, new Geom_Plane(gp_Ax3(gp::XOY())), Precision::Confusion());
  std::map<std::pair<double, double>, FacetCorner> corner_at;
  std::size_t by_euler = 2 * polygons.size() - 4;
  for (const std::vector<Vector>& polygon : polygons) {
    BRepBuilderAPI_MakePolygon wire;
    for (const Vector& corner : polygon) {
      const Vector point = (corner - origin) * (working_size / size);
      const gp_Pnt flat(point.dot(plane.x_axis), point.dot(plane.y_axis()), 0);
      corner_at[{flat.X(), flat.Y()}] = rounded_corner(corner);
      wire.Add(flat);
    }
    wire.Close();
    builder.Add(face, wire.Wire());
    by_euler += polygon.size();
  }

  const BRepMesh_IncrementalMesh mesher(face, any_deflection);
  TopLoc_Location location;
  const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, location);
  if (mesh.IsNull() || std::cmp_not_equal(mesh->NbTriangles(), by_euler)) return {};
  std::vector<Facet> facets(by_euler);
  for (int i = 0; i < mesh->NbTriangles(); ++i) {
    for (int k = 0; k < 3; ++k) {
      const gp_Pnt node = mesh->Node(mesh->Triangle(i + 1).Value(k + 1));
      const auto found = corner_at.find({node.X(), node.Y()});
      if (found == corner_at.end()) return {};
      facets[i][k] = found->second;
    }
  }
  return facets;
}

}  // namespace epicycle::detail
