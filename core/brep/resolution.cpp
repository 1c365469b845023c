#include "brep/resolution.hpp"

#include "numeric/check.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::detail {
namespace {

/// Open CASCADE's Precision::Confusion().
constexpr double kernel_confusion = 1e-7;

/// The kernel's own 1e-7 mm, unless that is finer than the 15 digits that BREP keeps of a vertex.
double kernel_tolerance(const Points& poles) {
  return std::max(kernel_confusion, 2e-14 * poles.cwiseAbs().maxCoeff());
}

/// An edge must reach well clear of the tolerance balls round its two vertices.
void require_resolved(double size, double tolerance, std::string_view what) {
  if (size >= 10 * tolerance) return;
  fail("{} of {:.3g} mm is below the {:.3g} mm that Open CASCADE resolves there; {}", what, size,
       10 * tolerance,
       tolerance > kernel_confusion ? "move the model towards the origin"
                                    : "check the units, or scale the model up");
}

/// That of a face also spans the distance from its edges to its plane.
double tolerance_of_chains(const Part& part) {
  double tolerance = 0;
  for (const Chain& chain : part.chains) {
    for (const NurbsCurve& curve : chain.edges) {
      tolerance = std::max(tolerance, kernel_tolerance(curve.poles));
      if (part.kind == Part::Kind::wire) continue;
      for (Eigen::Index i = 0; i < curve.poles.rows(); ++i) {
        const double height = (Vector(curve.poles.row(i)) - part.plane.origin).dot(part.plane.normal);
        tolerance = std::max(tolerance, 2 * std::abs(height));
      }
    }
  }
  return tolerance;
}

void require_resolved_turn(const Part& part, double tolerance) {
  const auto& [angle, origin, direction] = part.revolution;
  double radius = infinity;
  for (const NurbsCurve& edge : part.chains.front().edges) {
    radius = std::min(radius, cross(row_of(edge.poles, 0) - origin, direction).norm());
  }
  require_resolved(radius * angle, tolerance, "an arc");
  if (angle < two_pi) require_resolved(radius * (two_pi - angle), tolerance, "a gap");
}

double resolved_tolerance_of_skin(const PatchGrid& skin) {
  double tolerance = 0;
  for (const NurbsSurface& patch : skin.patches)
    tolerance = std::max(tolerance, kernel_tolerance(patch.poles));
  for (const NurbsSurface& patch : skin.patches) {
    for (const auto& [along_u, high] :
         {std::pair(true, false), {false, true}, {true, true}, {false, false}}) {
      const double extent = extent_of_poles(boundary_curve(patch, along_u, high).poles);
      if (extent != 0) require_resolved(extent, tolerance, "an edge");
    }
  }
  return tolerance;
}

}  // namespace

double resolved_tolerance(const Part& part) {
  if (!part.skin.patches.empty()) return resolved_tolerance_of_skin(part.skin);
  const double tolerance = tolerance_of_chains(part);
  if (part.kind == Part::Kind::extrusion) require_resolved(std::abs(part.height), tolerance, "a height");
  if (part.kind == Part::Kind::revolution) require_resolved_turn(part, tolerance);
  for (const Chain& chain : part.chains) {
    for (const NurbsCurve& edge : chain.edges)
      require_resolved(extent_of_poles(edge.poles), tolerance, "an edge");
  }
  return tolerance;
}

NurbsCurve boundary_curve(const NurbsSurface& patch, bool along_u, bool high) {
  const Eigen::Index count_u = patch.u.pole_count();
  const Eigen::Index count_v = patch.v.pole_count();
  const Eigen::Index count = along_u ? count_u : count_v;
  const Eigen::Index stride = along_u ? count_v : 1;
  const Eigen::Index first = high ? count_u * count_v - 1 - (count - 1) * stride : 0;
  NurbsCurve curve{along_u ? patch.u : patch.v, Points(count, 3), Values(count)};
  for (Eigen::Index k = 0; k < count; ++k) {
    curve.poles.row(k) = patch.poles.row(first + k * stride);
    curve.weights[k] = patch.weights[first + k * stride];
  }
  return curve;
}

double extent_of_poles(const Points& poles) {
  double extent = 0;
  for (Eigen::Index i = 1; i < poles.rows(); ++i) {
    extent = std::max(extent, (Vector(poles.row(i)) - Vector(poles.row(0))).cwiseAbs().maxCoeff());
  }
  return extent;
}

}  // namespace epicycle::detail
