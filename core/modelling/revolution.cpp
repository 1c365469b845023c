#include "modelling/revolution.hpp"

#include "modelling/planar.hpp"
#include "modelling/revolution_axis.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Revolution& revolution,
                               const NurbsOptions& options, const std::optional<Interval>& sector) {
  const Turn axis = turn_of(revolution, sector);
  PlaneFigure figure(objects, options, "a revolution");
  std::vector<Vector> radials;
  for (const Loop& loop : figure.loops()) {
    const Radial radial = at_place(figure.place(loop.object), [&] { return radial_to(loop.outline, axis); });
    figure.keep_clear(loop.object, radial.clearance);
    radials.push_back(radial.direction);
    if ((axis.angle >= pi || axis.from) && radial.direction.dot(radials.front()) < 0) {
      fail("{} and {} lie on opposite sides of the axis, so their solids could overlap; keep to one side",
           figure.place(0), figure.place(loop.object));
    }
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

}  // namespace epicycle::detail
