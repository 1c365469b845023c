#include "modelling/region.hpp"

#include <algorithm>
#include <cmath>

#include "brep/assembly.hpp"
#include "modelling/split.hpp"

namespace epicycle::detail {
namespace {

/// A cylinder and a torus each need their circle to run a certain way. Says whether that reversed it.
bool realign(brep::Circle& circle, const Vector& x_axis, const Vector& normal) {
  const bool reversed = circle.plane.normal.dot(normal) < 0;
  circle.plane = {circle.plane.origin, x_axis, normal};
  return reversed;
}

/// Closes the skins with two caps, whose planes are given with the normal along the motion.
/// The caps come first. Open CASCADE's readers tell inside from outside by a ray from the first face, and
/// turn the solid inside out if they miss a hit on a curved side; from a prism's cap it meets only planes.
void add_capped_solid(brep::Brep& shape, const std::vector<brep::Skin>& skins, Plane start,
                      const Plane& end) {
  start.normal = -start.normal;
  brep::Shell shell;
  for (const std::size_t side : {0, 1}) {
    shell.push_back({shape.faces.size()});
    shape.faces.push_back({side == 0 ? start : end});
    for (const brep::Skin& skin : skins) shape.faces.back().loops.push_back(skin.borders.at(side));
  }
  for (const brep::Skin& skin : skins) shell.insert(shell.end(), skin.faces.begin(), skin.faces.end());
  shape.solids = {{shell}};
}

/// A full turn has no caps: each hole leaves a void, and the region is a section along the seams.
void add_ring_solid(brep::Brep& shape, const std::vector<brep::Skin>& skins, const Plane& start, int arcs) {
  brep::Face section{start};
  std::vector<brep::Shell> shells;
  for (const brep::Skin& skin : skins) {
    shells.push_back(skin.faces);
    const bool reversed = !skin.faces[0].reversed;
    brep::Loop& seams = section.loops.emplace_back();
    for (std::size_t j = 0; j < skin.faces.size() / arcs; ++j)
      seams.push_back({shape.faces[skin.faces[j].index].loops[0][0].index, reversed});
    if (reversed) std::ranges::reverse(seams);
  }
  shape.faces.push_back(std::move(section));
  shape.solids = {shells};
}

/// The profile turned through an arc of up to a quarter turn, which is a rational quadratic.
NurbsSurface revolved_as_nurbs(const NurbsCurve& profile, const brep::Line& axis, Interval arc) {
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
    const Vector radial = pole - foot_on(axis, pole);
    patch.poles.row(row) = pole + (unit.poles(row / count, 0) - 1) * radial +
                           unit.poles(row / count, 1) * cross(axis.direction, radial);
    patch.weights[row] = unit.weights[row / count] * profile.weights[row % count];
  }
  return patch;
}

}  // namespace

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
    for (brep::Trace trace : loop) {
      if (auto* circle = std::get_if<brep::Circle>(&trace.curve))
        grid.inward ^= realign(*circle, start.x_axis, start.normal);
      grid.patches.emplace_back(brep::Extruded{std::move(trace), start.normal, std::abs(height)});
    }
    skins.push_back(add_grid(shape, std::move(grid)));
  }
  add_capped_solid(shape, skins, start, brep::Motion{.to = height * region.plane.normal}(start));
  return shape;
}

brep::Brep revolved(const Region& region, const brep::Line& axis, double angle, bool nurbs_only) {
  Vector radial = cross(region.plane.normal, axis.direction).normalized();
  const bool backward = radial.dot(end_of(region.loops[0][0], false) - axis.origin) < 0;
  if (backward) radial = -radial;
  const Plane start{region.plane.origin, region.plane.x_axis, (backward ? -1 : 1) * region.plane.normal};
  const bool full = angle == two_pi;
  const int arcs = nurbs_only ? static_cast<int>(std::ceil(angle / (pi / 2))) : 1;
  const Values cuts = brep::stepped({0, angle}, arcs);

  brep::Brep shape;
  std::vector<brep::Skin> skins;
  for (const std::vector<brep::Trace>& loop : region.loops) {
    brep::PatchGrid grid{arcs, static_cast<int>(loop.size()), full, true, !backward};
    for (int arc = 0; arc < arcs; ++arc) {
      for (brep::Trace trace : loop) {
        if (auto* circle = std::get_if<brep::Circle>(&trace.curve))
          grid.inward ^= realign(*circle, radial, cross(radial, axis.direction));
        if (nurbs_only) {
          grid.patches.emplace_back(
              revolved_as_nurbs(std::get<NurbsCurve>(trace.curve), axis, {cuts[arc], cuts[arc + 1]}));
        } else {
          grid.patches.emplace_back(brep::Revolved{std::move(trace), axis, angle});
        }
      }
    }
    skins.push_back(add_grid(shape, std::move(grid)));
  }

  double radius = infinity;
  for (const Vector& vertex : shape.vertices)
    radius = std::min(radius, (vertex - foot_on(axis, vertex)).norm());
  shape.narrows = angle <= pi || full ? brep::Narrows{radius * angle, "an arc"}
                                      : brep::Narrows{radius * (two_pi - angle), "a gap"};
  if (full) {
    add_ring_solid(shape, skins, start, arcs);
  } else {
    add_capped_solid(shape, skins, start, turn_about(axis, angle)(start));
  }
  return shape;
}

}  // namespace epicycle::detail
