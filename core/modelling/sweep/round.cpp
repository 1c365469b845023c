#include <cmath>

#include "modelling/planar.hpp"
#include "modelling/sweep/skin.hpp"
#include "numeric/check.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// From the circle's x axis, anticlockwise.
void add_revolved_section(const ProvenCircle& path, const Geometry& outline, double reach, double angle,
                          const NurbsOptions& options, Part& part) {
  const auto& [plane, radius] = path.circle;
  auto [region, section] = at_place("the profile", [&] { return region_within({"", outline}, options); });
  brep::Motion onto_path{.to = plane.origin + radius * plane.x_axis};
  onto_path.rotation << plane.x_axis, plane.normal, cross(plane.x_axis, plane.normal);
  region.plane = onto_path(region.plane);
  for (brep::Trace& edge : region.loops[0]) edge = onto_path(std::move(edge));
  part.brep = revolved(region, {plane.origin, plane.normal}, angle, false);
  NurbsReport figures = section.report.nurbs.value_or(NurbsReport{});
  figures.error_bound += path.figures.error_bound + pole_rounding(plane.origin, radius + reach, 0);
  part.report.nurbs = figures;
  part.report.deviation = 0;
}

}  // namespace

void add_ring(const ProvenCircle& path, const Profile& profile, const NurbsOptions& options, Part& part) {
  if (profile.outline)
    return add_revolved_section(path, *profile.outline, profile.section.reach, two_pi, options, part);
  const auto& [plane, radius] = path.circle;
  part.report.nurbs = path.figures;
  part.report.deviation = 0;
  const Vector half = row_of(profile.section.outline, 1);
  const Plane base = brep::Motion{.to = -half.y() * plane.normal}(plane);
  const brep::Circle bore{{base.origin, base.x_axis, -base.normal}, radius - half.x()};
  part.brep = extruded({base, {{whole(brep::Circle{base, radius + half.x()})}, {whole(bore)}}}, 2 * half.y());
}

std::optional<ProvenCircle> centred_on_z(ProvenCircle path, double reach, double tolerance) {
  Plane& plane = path.circle.plane;
  const double lever = path.circle.radius + reach;
  const double moved = plane.origin.head(2).norm() + lever * (plane.normal - Vector::UnitZ()).norm();
  path.figures.error_bound += moved;
  if (moved > same_shape * lever || path.figures.error_bound > tolerance) return std::nullopt;
  plane = {plane.origin.z() * Vector::UnitZ(), Vector::UnitX(), Vector::UnitZ()};
  return path;
}

void add_round_sector(ProvenCircle path, const Profile& profile, Interval sector, const NurbsOptions& options,
                      Part& part) {
  path.circle.plane.x_axis = {std::cos(sector.low), std::sin(sector.low), 0};
  add_revolved_section(path, outline_of(profile), profile.section.reach, sector.high - sector.low, options,
                       part);
}

}  // namespace epicycle::detail
