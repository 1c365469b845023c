#include "modelling/region.hpp"

#include <algorithm>
#include <cmath>

#include "brep/assembly.hpp"
#include "brep/elementary.hpp"
#include "modelling/split.hpp"
#include "modelling/turn_ends.hpp"

namespace epicycle::detail {
namespace {

/// Puts a whole circle's seam in its place, and lets it run as a cylinder or a torus does. Says whether that
/// reversed it.
bool realign(brep::Circle& circle, const Vector& x_axis, const Vector& normal) {
  const bool reversed = circle.plane.normal.dot(normal) < 0;
  circle.plane = {circle.plane.origin, x_axis, normal};
  return reversed;
}

/// A full turn has no caps: each hole leaves a void, and the region is a section along the seams.
void add_ring_solid(brep::Brep& shape, const std::vector<brep::Skin>& skins, const Plane& start, int arcs,
                    const brep::Loop& spine) {
  brep::Face section{start};
  std::vector<brep::Shell> shells;
  for (const brep::Skin& skin : skins) {
    shells.push_back(skin.faces);
    const bool reversed = !skin.faces[0].reversed;
    brep::Loop& seams = section.loops.emplace_back();
    for (std::size_t j = 0; j < skin.faces.size() / arcs; ++j)
      seams.push_back({shape.faces[skin.faces[j].index].loops[0][0].index, reversed});
    if (!spine.empty() && section.loops.size() == 1) seams.push_back({spine[0].index, reversed});
    if (reversed) std::ranges::reverse(seams);
  }
  shape.faces.push_back(std::move(section));
  shape.solids = {shells};
}

/// The profile turned through an arc of up to a quarter turn, which is a rational quadratic.
NurbsSurface revolved_as_nurbs(const brep::Revolved& whole, Interval arc) {
  const auto& profile = std::get<NurbsCurve>(whole.profile.curve);
  const brep::Line& axis = whole.axis;
  const double half = (arc.high - arc.low) / 2;
  const Values angles = brep::stepped(arc, 2);
  const Values weights{{1, std::cos(half), 1}};
  Points corners = Points::Zero(3, 3);
  corners.col(0) = angles.array().cos() / weights.array();
  corners.col(1) = angles.array().sin() / weights.array();
  const NurbsCurve unit = densely_knotted({{2, Values{{arc.low, arc.high}}, {3, 3}}, corners, weights});

  const Index count = profile.poles.rows();
  NurbsSurface patch{unit, profile, Points(unit.poles.rows() * count, 3), Values(unit.poles.rows() * count)};
  for (Index row = 0; row < patch.poles.rows(); ++row) {
    const Vector pole = row_of(profile.poles, row % count);
    const bool on_axis =
        (whole.on_axis[0] && row % count == 0) || (whole.on_axis[1] && row % count == count - 1);
    const Vector radial = on_axis ? Vector::Zero() : Vector(pole - foot_on(axis, pole));
    patch.poles.row(row) = pole + (unit.poles(row / count, 0) - 1) * radial +
                           unit.poles(row / count, 1) * cross(axis.direction, radial);
    patch.weights[row] = unit.weights[row / count] * profile.weights[row % count];
  }
  return patch;
}

/// Takes the edges that lie on the axis out of a loop, which then runs from the axis to the axis. Says
/// whether there were any.
bool open_at_axis(std::vector<brep::Trace>& loop, const brep::Line& axis, double slack) {
  const auto on_axis = [&](const brep::Trace& trace) {
    const Points hull = hull_of(trace);
    for (Index i = 0; i < hull.rows(); ++i) {
      if ((row_of(hull, i) - foot_on(axis, row_of(hull, i))).norm() > slack) return false;
    }
    return true;
  };
  const auto first = std::ranges::find_if(loop, on_axis);
  if (first == loop.end()) return false;
  std::rotate(loop.begin(), std::find_if_not(first, loop.end(), on_axis), loop.end());
  std::erase_if(loop, on_axis);
  return true;
}

/// STEP takes a face with nothing but a seam and two poles for its whole surface, which only a sphere's is.
void halve_lone_arc(std::vector<brep::Trace>& profile, const brep::Line& axis) {
  if (profile.size() > 1 || !std::holds_alternative<brep::Circle>(profile[0].curve) ||
      brep::elementary_of(brep::Revolved{profile[0], axis}))
    return;
  profile.push_back(profile[0]);
  profile[0].range.high = profile[1].range.low = (profile[0].range.low + profile[0].range.high) / 2;
}

/// The edge along the axis that closes a skin's profile, from its end to its start. Both caps get it.
brep::Use add_spine(brep::Brep& shape, brep::Skin& skin, std::size_t profile_edges) {
  const auto seam = [&](std::size_t j) {
    return shape.edges[shape.faces[skin.faces[j].index].loops[0][0].index];
  };
  const std::size_t from = seam(profile_edges - 1).end;
  const std::size_t to = seam(0).start;
  const Vector along = shape.vertices[to] - shape.vertices[from];
  const brep::Use spine{shape.edges.size()};
  shape.edges.push_back(
      {{brep::Line{shape.vertices[from], along.normalized()}, {0, along.norm()}}, from, to});
  for (brep::Loop& border : skin.borders) {
    if (!border.empty()) border.push_back({spine.index, border[0].reversed});
  }
  return spine;
}

/// A line at right angles to the axis sweeps a plane face, which has neither a seam nor a pole.
void flatten_rings(brep::Brep& shape) {
  for (brep::Face& face : shape.faces) {
    const auto* patch = std::get_if<brep::Revolved>(std::get_if<brep::Patch>(&face.surface));
    const std::optional<Plane> plane = patch != nullptr ? plane_of_ring(*patch) : std::nullopt;
    if (!plane) continue;
    const brep::Loop sides = face.loops[0];
    if (sides[0].index == sides[2].index) {
      const bool widens = plane->normal.dot(patch->axis.direction) < 0;
      face.loops = {{sides[widens ? 3 : 1]}, {sides[widens ? 1 : 3]}};
    }
    for (brep::Loop& loop : face.loops)
      std::erase_if(loop, [&](const brep::Use& use) { return shape.edges[use.index].trace.degenerate(); });
    std::erase_if(face.loops, [](const brep::Loop& loop) { return loop.empty(); });
    face.surface = *plane;
  }
}

Points hull_of_loop(const std::vector<brep::Trace>& loop) {
  std::vector<Points> hulls(loop.size());
  std::ranges::transform(loop, hulls.begin(), brep::hull_of);
  Index count = 0;
  for (const Points& hull : hulls) count += hull.rows();
  Points all(count, 3);
  for (const Points& hull : hulls) all.middleRows(count -= hull.rows(), hull.rows()) = hull;
  return all;
}

double slack_at_axis(const std::vector<brep::Trace>& profile, const brep::Line& axis) {
  const Points hull = hull_of_loop(profile);
  return 2 * axis_slack(diagonal_of(hull), hull.rowwise().norm().maxCoeff() + axis.origin.norm());
}

int arcs_in_turn(double angle, bool nurbs_only) {
  return nurbs_only ? static_cast<int>(std::ceil(angle / (pi / 2))) : 1;
}

/// It is open along the profile.
brep::PatchGrid revolved_grid(const std::vector<brep::Trace>& profile, std::array<bool, 2> on_axis,
                              const brep::Line& axis, double angle, bool nurbs_only) {
  brep::PatchGrid grid{arcs_in_turn(angle, nurbs_only), static_cast<int>(profile.size()), angle == two_pi,
                       false};
  const Values cuts = brep::stepped({0, angle}, grid.count_u);
  for (int number = 0; number < grid.count_u * grid.count_v; ++number) {
    const int arc = number / grid.count_v;
    const int j = number % grid.count_v;
    const brep::Revolved patch{
        profile[j], axis, angle, {on_axis[0] && j == 0, on_axis[1] && j + 1 == grid.count_v}};
    grid.patches.push_back(nurbs_only ? brep::Patch(revolved_as_nurbs(patch, {cuts[arc], cuts[arc + 1]}))
                                      : patch);
  }
  return grid;
}

brep::Narrows narrows_of_turn(const brep::Brep& shape, const brep::Line& axis, double angle, double slack) {
  double radius = infinity;
  for (const Vector& vertex : shape.vertices) {
    if (const double own = (vertex - foot_on(axis, vertex)).norm(); own > slack)
      radius = std::min(radius, own);
  }
  return narrows_between_ends(radius, angle);
}

}  // namespace

Region region_moved(Region region, const brep::Motion& motion) {
  region.plane = motion(region.plane);
  for (std::vector<brep::Trace>& loop : region.loops) {
    for (brep::Trace& trace : loop) trace = motion(std::move(trace));
  }
  return region;
}

brep::Brep face_within(Region region) {
  brep::Brep shape{.faces = {{region.plane}}, .sheet = {{0}}};
  for (auto& loop : region.loops) shape.faces[0].loops.push_back(add_chain(shape, std::move(loop), true));
  return shape;
}

brep::Brep extruded(const Region& region, double height) {
  const Plane start{region.plane.origin, region.plane.x_axis,
                    std::copysign(1.0, height) * region.plane.normal};
  brep::Brep shape{.narrows = {std::abs(height), "a height"}};
  std::vector<brep::Skin> skins;
  for (const std::vector<brep::Trace>& loop : region.loops) {
    brep::PatchGrid grid{static_cast<int>(loop.size()), 1, true, false, height < 0};
    for (const brep::Trace& trace : loop)
      grid.patches.emplace_back(brep::Extruded{trace, start.normal, std::abs(height)});
    auto* circle = std::get_if<brep::Circle>(&std::get<brep::Extruded>(grid.patches[0]).profile.curve);
    if (circle != nullptr && loop.size() == 1) grid.inward ^= realign(*circle, start.x_axis, start.normal);
    skins.push_back(add_grid(shape, std::move(grid)));
  }
  add_capped_solid(shape, skins, start, brep::Motion{.to = height * region.plane.normal}(start));
  return shape;
}

brep::Brep revolved(Region region, const brep::Line& axis, double angle, bool nurbs_only) {
  const double slack = slack_at_axis(region.loops[0], axis);
  const bool unbored = open_at_axis(region.loops[0], axis, slack);
  if (unbored) halve_lone_arc(region.loops[0], axis);
  const brep::Trace& first = region.loops[0][0];
  Vector radial = cross(region.plane.normal, axis.direction).normalized();
  const bool backward =
      radial.dot(row_of(points_on(first, brep::stepped(first.range, 2)), 1) - axis.origin) < 0;
  if (backward) radial = -radial;
  const Plane start{region.plane.origin, region.plane.x_axis, (backward ? -1 : 1) * region.plane.normal};
  const bool full = angle == two_pi;

  brep::Brep shape;
  std::vector<brep::Skin> skins;
  for (std::vector<brep::Trace>& loop : region.loops) {
    const bool open = unbored && skins.empty();
    auto* circle = std::get_if<brep::Circle>(&loop[0].curve);
    const bool turned_over = circle != nullptr && !open && loop.size() == 1 &&
                             realign(*circle, radial, cross(radial, axis.direction));
    brep::PatchGrid grid = revolved_grid(loop, {open, open}, axis, angle, nurbs_only);
    grid.closed_v = !open;
    grid.inward = backward == turned_over;
    skins.push_back(add_grid(shape, std::move(grid)));
  }

  shape.narrows = narrows_of_turn(shape, axis, angle, slack);
  brep::Loop spine;
  if (unbored) spine.push_back(add_spine(shape, skins[0], region.loops[0].size()));
  if (full) {
    add_ring_solid(shape, skins, start, arcs_in_turn(angle, nurbs_only), spine);
  } else {
    add_capped_solid(shape, skins, start, turn_about(axis, angle)(start));
  }
  flatten_rings(shape);
  return shape;
}

brep::Brep revolved_sheet(const std::vector<brep::Trace>& profile, std::array<bool, 2> on_axis,
                          const brep::Line& axis, double angle, bool nurbs_only) {
  brep::Brep shape;
  shape.sheet = add_grid(shape, revolved_grid(profile, on_axis, axis, angle, nurbs_only)).faces;
  shape.narrows = narrows_of_turn(shape, axis, angle, slack_at_axis(profile, axis));
  flatten_rings(shape);
  return shape;
}

}  // namespace epicycle::detail
