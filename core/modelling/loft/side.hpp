#pragma once

#include "modelling/loft/panels.hpp"
#include "modelling/loft/series.hpp"
#include "modelling/part.hpp"
#include "modelling/strips.hpp"

/// The NURBS side of a loft, with u from rib to rib.
namespace epicycle::detail {

struct LoftSide {
  Strips strips{};
  NurbsReport figures{};
  double deviation = 0;
};

/// Of the tolerance, what a fit to the ribs may use. The splines of a series, or those round a ring, and the
/// levelling of the ends share the rest.
inline constexpr double share_of_rib_series = 1.0 / 16;
inline constexpr double share_of_rib_panels = 1.0 / 2;

/// Its bound is `bound` and the rounding.
LoftSide side_on_strips(Strips strips, double bound, double deviation);

LoftSide side_through(const std::vector<Rib>& ribs, RibSeries series, const Loft& loft, int degree,
                      double tolerance);
LoftSide side_through(const std::vector<Rib>& ribs, Panels panels, const Loft& loft, int degree,
                      double tolerance);

/// By `eased_strips`. Its bound holds on the ribs.
LoftSide eased_side(const LoftSide& smooth, const std::vector<Rib>& ribs);

}  // namespace epicycle::detail
