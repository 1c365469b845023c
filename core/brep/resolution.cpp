#include "brep/brep.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

/// Of the largest coordinate: a BREP file keeps 15 digits of a vertex.
constexpr double vertex_digits = 2e-14;
/// An edge must reach well clear of the tolerance balls round its two vertices.
constexpr double tolerances_in_an_edge = 10;

void require_resolved(const Narrows& narrows, double tolerance) {
  const double least = tolerances_in_an_edge * tolerance;
  if (narrows.size >= least) return;
  fail("{} of {:.3g} mm is below the {:.3g} mm that Open CASCADE resolves there; {}", narrows.what,
       narrows.size, least,
       tolerance > kernel_confusion ? "move the model towards the origin"
                                    : "check the units, or scale the model up");
}

/// How far a plane face's edges stand off its plane.
double largest_height(const Brep& brep, const Face& face, const Plane& plane) {
  double height = 0;
  for (const Loop& loop : face.loops) {
    for (const Use& use : loop) {
      const Points offsets = hull_of(brep.edges[use.index].trace).rowwise() - plane.origin.transpose();
      height = std::max(height, (offsets * plane.normal).cwiseAbs().maxCoeff());
    }
  }
  return height;
}

}  // namespace

double kernel_tolerance(const Brep& brep) {
  double tolerance = kernel_confusion;
  double shortest = infinity;
  for (const auto& [trace, start, end, smooth] : brep.edges) {
    const Points hull = hull_of(trace);
    tolerance = std::max({tolerance, vertex_digits * hull.cwiseAbs().maxCoeff(),
                          2 * (end_of(trace, false) - brep.vertices[start]).norm(),
                          2 * (end_of(trace, true) - brep.vertices[end]).norm()});
    if (!trace.degenerate())
      shortest = std::min(shortest, (hull.rowwise() - hull.row(0)).cwiseAbs().maxCoeff());
  }
  for (const Face& face : brep.faces) {
    if (const auto* plane = std::get_if<Plane>(&face.surface))
      tolerance = std::max(tolerance, 2 * largest_height(brep, face, *plane));
  }
  require_resolved(brep.narrows, tolerance);
  require_resolved({shortest, "an edge"}, tolerance);
  return tolerance;
}

}  // namespace epicycle::detail::brep
