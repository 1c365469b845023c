#include "modelling/revolution.hpp"

#include "modelling/measure.hpp"
#include "modelling/open_revolution.hpp"
#include "modelling/planar.hpp"
#include "modelling/revolution_axis.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

std::vector<Part> revolved_outlines(const std::vector<Object>& objects, const Turn& axis,
                                    const NurbsOptions& options) {
  PlaneFigure figure(objects, options, "a revolution");
  std::vector<Vector> radials;
  for (const Loop& loop : figure.loops()) {
    const Radial radial = at_place(figure.place(loop.object), [&] { return radial_to(loop.outline, axis); });
    figure.keep_clear(loop.object, radial.clearance);
    radials.push_back(radial.direction);
    if (radial.direction.dot(radials.front()) < 0)
      require_short_turn(axis, figure.place(0), figure.place(loop.object));
  }

  figure.allow_for_motion(0, axis.origin);
  std::vector<Part> parts;
  for (auto& [region, described] : figure.regions()) {
    Part& part = parts.emplace_back(std::move(described));
    const std::size_t outer = part.objects.front();
    if (axis.from)
      region = region_moved(std::move(region), turn_about(axis.line(), axis.lead(radials[outer])));
    part.brep = revolved(region, axis.line(), axis.angle, options.nurbs_only);
    part.report.shape = "solid";
    double moment = 0;
    for (const std::size_t i : part.objects) {
      const Loop& loop = figure.loops()[i];
      moment += (loop.hole() ? -1 : 1) *
                first_moment(loop.outline.curve(), loop.outline.plane().normal, radials[i], axis.origin);
    }
    part.report.volume = axis.angle * moment;  // Pappus's theorem
    const auto extent = [&](const Vector& way) {
      return figure.loops()[outer].outline.farthest_along(way).value;
    };
    part.report.box = box_of_revolution(extent, axis, radials[outer]);
  }
  return parts;
}

}  // namespace

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Revolution& revolution,
                               const NurbsOptions& options, const std::optional<Interval>& sector) {
  const Turn turn = turn_of(revolution, sector);
  std::string open;
  std::string closed;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const std::string place = object_place(objects[i], i);
    const Curve* curve = as_curve(objects[i].geometry);
    if (curve == nullptr) at_place(place, [] { fail("a revolution needs a plane curve, not a surface"); });
    if (std::string& first = curve->closed() ? closed : open; first.empty()) first = place;
  }
  if (open.empty()) return revolved_outlines(objects, turn, options);
  if (closed.empty()) return revolved_open_curves(objects, turn, options);
  fail("{} is open and {} is closed, and a revolution takes one kind; revolve them separately", open, closed);
}

}  // namespace epicycle::detail
