#pragma once

#include "modelling/loft/ribs.hpp"

namespace epicycle::detail {

/// Where each rib must start so that the loft does not twist.
struct Phases {
  /// One for each rib, as shares of a round. The first is 0.
  std::vector<double> starts{};
  /// How unlike the neighbours then are: 0 where they differ only in place, size and tilt.
  double mismatch = 0;
};

/// From samples at equal steps of some parameter, as many for each rib. A ring's closing twist is spread
/// evenly.
Phases phases_of(const std::vector<Rib>& ribs, const std::vector<Points>& samples, bool ring);

/// With each rib's own parameter. Empty unless all are trigonometric curves; or if matching them by length
/// suits them far better, as it does two copies of one shape that run at different paces.
std::optional<Phases> phases_by_parameter(const std::vector<Rib>& ribs, bool ring);
Phases phases_by_length(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces, bool ring);

}  // namespace epicycle::detail
