#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <gp.hxx>
#include <gp_Ax3.hxx>
#include <map>
#include <utility>

#include "numeric/check.hpp"
#include "numeric/numeric.hpp"
#include "occt/kernel.hpp"
#include "stl/stl.hpp"

namespace epicycle::detail {
namespace {

/// Polygons that stand in for a part's chains. Each lists its corners in order, and ends before its first.
struct ProfilePolygons {
  std::vector<Vector> corners{};
  std::vector<std::size_t> next{};  ///< the corner that follows each
  std::size_t count = 0;
  double deviation = 0;
};

/// The largest distance of the points between `first` and `last` from their chord.
double sag_between(const Points& points, Index first, Index last) {
  const Vector start = row_of(points, first);
  const Vector along = (row_of(points, last) - start).normalized();
  double sag = 0;
  for (Index i = first + 1; i < last; ++i)
    sag = std::max(sag, cross(row_of(points, i) - start, along).norm());
  return sag;
}

void add_chords(ProfilePolygons& polygons, const NurbsCurve& edge, Interval range, double tolerance) {
  constexpr Index probes = 8;
  const Points points = edge.evaluate(Values::LinSpaced(probes + 1, range.low, range.high));
  const double sag = sag_between(points, 0, probes);
  if (sag <= tolerance) {
    polygons.corners.push_back(row_of(points, 0));
    polygons.next.push_back(polygons.corners.size());
    polygons.deviation = std::max(polygons.deviation, sag);
    return;
  }
  // A sag shrinks with the square of the step.
  const double pieces = std::ceil(1.05 * std::sqrt(sag / tolerance));
  const auto at = [&](int i) { return std::lerp(range.low, range.high, i / pieces); };
  for (int i = 0; i < pieces; ++i) add_chords(polygons, edge, {at(i), at(i + 1)}, tolerance);
}

ProfilePolygons polygons_along(const Part& part, double tolerance) {
  ProfilePolygons polygons{.count = part.chains.size()};
  for (const Chain& chain : part.chains) {
    const std::size_t first = polygons.corners.size();
    for (const NurbsCurve& edge : chain.edges) {
      for (Index i = 0; i + 1 < edge.knots.size(); ++i) {
        add_chords(polygons, edge, {edge.knots[i], edge.knots[i + 1]}, tolerance);
      }
    }
    polygons.next.back() = first;
  }
  return polygons;
}

using CornerTriple = std::array<std::size_t, 3>;

/// Anticlockwise triangles between the corners. Empty if the polygons cross, as coarse ones can.
std::vector<CornerTriple> lid_within(const ProfilePolygons& polygons, const Part& part) {
  double size = 0;
  for (const Vector& corner : polygons.corners) size = std::max(size, (corner - polygons.corners[0]).norm());
  const BRep_Builder builder;
  TopoDS_Face face;
  builder.MakeFace(face, new Geom_Plane(gp_Ax3(gp::XOY())), Precision::Confusion());
  std::map<std::pair<double, double>, std::size_t> corner_at;
  BRepBuilderAPI_MakePolygon wire;
  for (std::size_t i = 0; i < polygons.corners.size(); ++i) {
    // The mesher has absolute thresholds, so it always works at the same size.
    const Vector point = (polygons.corners[i] - polygons.corners[0]) * (1000 / size);
    const gp_Pnt flat(point.dot(part.plane.x_axis), point.dot(part.plane.y_axis()), 0);
    corner_at[{flat.X(), flat.Y()}] = i;
    wire.Add(flat);
    if (polygons.next[i] > i) continue;
    wire.Close();
    builder.Add(face, wire.Wire());
    wire = BRepBuilderAPI_MakePolygon();
  }

  const BRepMesh_IncrementalMesh mesher(face, 1e-3);
  TopLoc_Location location;
  const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, location);
  const std::size_t by_euler = polygons.corners.size() + 2 * polygons.count - 4;
  if (mesh.IsNull() || std::cmp_not_equal(mesh->NbTriangles(), by_euler)) return {};
  std::vector<CornerTriple> triangles(by_euler);
  for (int i = 0; i < mesh->NbTriangles(); ++i) {
    for (int k = 0; k < 3; ++k) {
      const gp_Pnt node = mesh->Node(mesh->Triangle(i + 1).Value(k + 1));
      const auto found = corner_at.find({node.X(), node.Y()});
      if (found == corner_at.end()) return {};
      triangles[i][k] = found->second;
    }
  }
  return triangles;
}

/// How a profile moves to sweep its solid, in equal steps. A face takes none.
class ProfileMotion {
 public:
  ProfileMotion(const Part& part, const std::vector<Vector>& corners, double tolerance) : part_(part) {
    if (part.kind == Part::Kind::extrusion) steps_ = 1;
    if (part.kind != Part::Kind::revolution) return;
    double radius = 0;
    for (const Vector& corner : corners) radius = std::max(radius, turning(corner).norm());
    const double angle = part.revolution.angle;
    steps_ = static_cast<int>(std::ceil(angle / std::min(std::sqrt(8 * tolerance / radius), pi / 4)));
    deviation_ = radius * (1 - std::cos(angle / steps_ / 2));
  }

  int steps() const { return steps_; }
  double deviation() const { return deviation_; }
  bool closed() const { return part_.kind == Part::Kind::revolution && part_.revolution.angle == two_pi; }

  /// Whether the profile sets out against its plane's normal.
  bool backward(const Vector& corner) const {
    return part_.kind == Part::Kind::revolution ? turning(corner).dot(part_.plane.normal) < 0
                                                : part_.height <= 0;
  }

  FacetCorner at(const Vector& corner, int step) const {
    if (step == 0 || (closed() && step == steps_)) return rounded(corner);
    if (part_.kind == Part::Kind::extrusion) return rounded(corner + part_.height * part_.plane.normal);
    const double angle = part_.revolution.angle * step / steps_;
    const Vector onward = turning(corner);
    const Vector inward = cross(part_.revolution.direction, onward);
    return rounded(corner + std::sin(angle) * onward + (1 - std::cos(angle)) * inward);
  }

 private:
  static FacetCorner rounded(const Vector& point) { return rounded_corner(kernel_point(point).XYZ()); }
  Vector turning(const Vector& corner) const {
    return cross(part_.revolution.direction, corner - part_.revolution.origin);
  }

  const Part& part_;
  int steps_ = 0;
  double deviation_ = 0;
};

std::vector<Facet> swept_facets(const ProfilePolygons& polygons, const std::vector<CornerTriple>& lid,
                                const ProfileMotion& motion) {
  const bool backward = motion.backward(polygons.corners[0]);
  const auto at = [&](std::size_t corner, int step) { return motion.at(polygons.corners[corner], step); };
  std::vector<Facet> facets;
  for (std::size_t i = 0; i < polygons.corners.size(); ++i) {
    const std::size_t j = polygons.next[i];
    for (int step = 0; step < motion.steps(); ++step) {
      add_facet(facets, {at(i, step), at(j, step), at(j, step + 1)}, backward);
      add_facet(facets, {at(i, step), at(j, step + 1), at(i, step + 1)}, backward);
    }
  }
  if (motion.closed()) return facets;
  for (const auto& [a, b, c] : lid) {
    add_facet(facets, {at(a, 0), at(b, 0), at(c, 0)}, !backward);
    const int last = motion.steps();
    if (last > 0) add_facet(facets, {at(a, last), at(b, last), at(c, last)}, backward);
  }
  return facets;
}

}  // namespace

Mesh mesh_of_profile(const Part& part, double tolerance, std::size_t most_facets) {
  const Box& box = part.report.box;
  const double rounding =
      single_precision_rounding(box.low.cwiseAbs().cwiseMax(box.high.cwiseAbs()).norm(), tolerance);
  const double share = (tolerance - rounding) / (part.kind == Part::Kind::revolution ? 2 : 1);
  for (const double fineness : {1.0, 0.1, 0.01, 0.001}) {
    const ProfilePolygons polygons = polygons_along(part, fineness * share);
    const ProfileMotion motion(part, polygons.corners, share);
    require_facet_count(
        2.0 * static_cast<double>(polygons.corners.size() + 2 * polygons.count) * (motion.steps() + 1),
        most_facets);
    const std::vector<CornerTriple> lid = in_kernel([&] { return lid_within(polygons, part); });
    if (!lid.empty()) {
      return {swept_facets(polygons, lid, motion), polygons.deviation + motion.deviation() + rounding};
    }
  }
  fail("Open CASCADE could not mesh the face; write STEP instead");
}

}  // namespace epicycle::detail
