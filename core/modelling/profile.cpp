#include "modelling/profile.hpp"

#include <cmath>

#include "epicycle/limits.hpp"
#include "epicycle/shapes.hpp"
#include "epicycle/transform.hpp"
#include "forms/curve_crossing.hpp"
#include "forms/polyline.hpp"
#include "modelling/boundary.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/edge_nurbs.hpp"

namespace epicycle::detail {
namespace {

/// Three digits, rounded down so that the size named still works.
double size_at_most(double size) {
  const double last_digit = std::pow(10.0, std::floor(std::log10(size)) - 2);
  return std::floor(size / last_digit) * last_digit;
}

void require_section_size(double size, std::string_view what) {
  require_positive(size, what);
  if (size < 1 / limits::coordinate || size > limits::coordinate) {
    fail("{} must be from {:g} to {:g} mm, not {:g}", what, 1 / limits::coordinate, limits::coordinate, size);
  }
}

const Curve& checked_outline(const Geometry& geometry) {
  const Curve* curve = as_curve(geometry);
  if (curve == nullptr) fail("the profile must be a closed curve in the xy plane, not a surface");
  if (!curve->closed()) fail("the profile must be closed, and this one's ends do not meet");
  const Box box = curve->bounding_box();
  if (std::max(-box.low.z(), box.high.z()) > same_shape * box.diagonal()) {
    fail("the profile must lie in the xy plane, and this one has z from {:.6g} to {:.6g} mm", box.low.z(),
         box.high.z());
  }
  if (const auto crossing = find_crossing({curve})) {
    fail("the profile meets itself at {} (t = {:.6g} and {:.6g}), so it bounds no section",
         point_text(crossing->point), crossing->parameters[0], crossing->parameters[1]);
  }
  return *curve;
}

}  // namespace

Profile profile_of(const Tube& tube) {
  const double radius = tube.radius;
  require_section_size(radius, "the tube's radius");
  return {{{}, radius, radius / 2}, pi * radius * radius, Vector::Zero(), circle(radius), [=](double scale) {
            const double largest = size_at_most(scale * radius);
            return Error(out_of_reach("radius", largest),
                         fmt::format("the largest radius that works is {:.6g} mm", largest));
          }};
}

Profile profile_of(const Bar& bar) {
  require_section_size(bar.width, "the bar's width");
  require_section_size(bar.height, "the bar's height");
  Points corners(4, 2);
  corners << bar.width, -bar.height, bar.width, bar.height, -bar.width, bar.height, -bar.width, -bar.height;
  corners /= 2;
  const double area = bar.width * bar.height;
  return {{corners, std::hypot(bar.width, bar.height) / 2, area / (2 * (bar.width + bar.height))},
          area,
          Vector::Zero(),
          std::nullopt,
          [=](double scale) {
            const std::string size = fmt::format("{:.6g}x{:.6g}", size_at_most(scale * bar.width),
                                                 size_at_most(scale * bar.height));
            return Error({Error::Kind::out_of_reach, "bar", size},
                         fmt::format("the largest bar of these proportions that works is {} mm", size));
          }};
}

Profile profile_of(const Sweep& sweep) {
  const Curve& outline = checked_outline(sweep.profile);
  const double area = std::abs(vector_area(outline).z());
  const auto centroid = [&](int axis) {
    return first_moment(outline, Vector::UnitZ(), Vector::Unit(axis), Vector::Zero()) / area;
  };
  constexpr double hull_flatness = 1e-5;  // of its size: far below the precision of a clearance
  const Points points = flattened(outline, hull_flatness).points.leftCols(2);
  return {{points, points.rowwise().norm().maxCoeff(), area / outline.length()},
          area,
          Vector(centroid(0), centroid(1), 0),
          sweep.profile,
          [](double scale) {
            return Error(
                {Error::Kind::out_of_reach, "profile"},
                fmt::format("the largest profile that works is this one scaled by {:.6g} about its origin",
                            size_at_most(scale)));
          }};
}

Profile quarter_turned(Profile profile) {
  const Eigen::Matrix3d turn{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}};
  profile.section.outline *= turn.topLeftCorner<2, 2>().transpose();
  profile.centroid = turn * profile.centroid;
  if (profile.outline) profile.outline = transformed(*profile.outline, turn);
  return profile;
}

Geometry outline_of(const Profile& profile) {
  return profile.outline ? *profile.outline : Geometry(Contour::from_polygon(profile.section.outline));
}

Chain edges_of_profile(const Profile& profile, const NurbsOptions& options) {
  if (profile.outline) {
    const Curve& outline = *as_curve(*profile.outline);
    const Chain chain = boundary_chain(edge_nurbs(outline, options));
    return vector_area(outline).z() < 0 ? reversed(chain) : chain;
  }
  Chain sides;
  for (int i = 0; i < 4; ++i) {
    Points ends(2, 3);
    ends.row(0) = row_of(profile.section.outline, i);
    ends.row(1) = row_of(profile.section.outline, (i + 1) % 4);
    sides.push_back({{1, Values::LinSpaced(2, i, i + 1), {2, 2}, false}, ends, Values::Ones(2), true});
  }
  return sides;
}

}  // namespace epicycle::detail
