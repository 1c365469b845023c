#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "modelling/planar.hpp"
#include "modelling/twist.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

constexpr int most_twist_turns = 100;
/// The small end of a steeper taper would drown in the large end's tolerance.
constexpr double steepest_taper = 1e3;
/// Of the tolerance. The outline has many more poles than the spiral, and gets the rest.
constexpr double share_of_spiral = 0.25;

void require_twist_and_taper(const Extrusion& extrusion, const NurbsOptions& options) {
  require_finite(extrusion.twist, "the twist");
  require_finite(extrusion.taper, "the taper");
  require_points(extrusion.origin.transpose(), "the axis's point");
  if (std::abs(extrusion.twist) > most_twist_turns * two_pi * (1 + rounding_noise)) {
    fail(out_of_reach("twist", std::copysign(most_twist_turns * two_pi, extrusion.twist)),
         "a twist of {:g} turns is past the limit of {}", std::abs(extrusion.twist) / two_pi,
         most_twist_turns);
  }
  if (const double nearest = std::clamp(extrusion.taper, 1 / steepest_taper, steepest_taper);
      nearest != extrusion.taper) {
    fail(out_of_reach("taper", nearest),
         "the taper is the far end's scale, from {:g} to {:g}, and cannot be {:g}", 1 / steepest_taper,
         steepest_taper, extrusion.taper);
  }
  if (options.exact && extrusion.twist != 0)
    fail("a twist has no exact NURBS form; ask for a tolerance instead");
}

std::vector<Part> twisted_parts(PlaneFigure& figure, const Extrusion& extrusion,
                                const NurbsOptions& options) {
  const double widest = std::max(1.0, extrusion.taper);
  const std::vector<double> whole = figure.tolerances();
  // The default tolerance is a share of the size, and so grows with the taper.
  const double growth = options.tolerance ? 1 : widest;
  const double share = (1 - share_of_spiral) * growth / widest;
  figure.scale_tolerances(share);
  std::vector<PlanePart> bases = with_tolerance_share(share, "the outline gets a part of the tolerance",
                                                      [&] { return figure.regions(); });
  std::vector<Part> parts;
  for (PlanePart& base : bases) {
    const std::size_t outer = base.part.objects.front();
    parts.push_back(at_place(figure.place(outer), [&] {
      return with_tolerance_share(share_of_spiral, "the motion gets a quarter of the tolerance", [&] {
        return twisted_part(std::move(base), extrusion, options, share_of_spiral * growth * whole[outer]);
      });
    }));
  }
  return parts;
}

}  // namespace

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Extrusion& extrusion,
                               const NurbsOptions& options) {
  const double height = extrusion.height;
  require_finite(height, "the height");
  if (height == 0) fail("the height of an extrusion must not be 0");
  if (std::abs(height) > limits::coordinate) {
    fail("a height of {:g} mm is past the limit of {:g} mm", height, limits::coordinate);
  }
  require_twist_and_taper(extrusion, options);
  PlaneFigure figure(objects, options, "an extrusion");
  if (extrusion.twist != 0 || extrusion.taper != 1) return twisted_parts(figure, extrusion, options);
  figure.allow_for_motion(std::abs(height));
  std::vector<Part> parts;
  for (auto& [region, described] : figure.regions()) {
    Part& part = parts.emplace_back(std::move(described));
    part.brep = extruded(region, height);
    part.report.shape = "solid";
    part.report.volume = part.report.area.value_or(0) * std::abs(height);
    part.report.box.low += (height * region.plane.normal).cwiseMin(0);
    part.report.box.high += (height * region.plane.normal).cwiseMax(0);
  }
  return parts;
}

}  // namespace epicycle::detail
