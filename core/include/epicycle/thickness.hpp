#pragma once

#include "epicycle/fit.hpp"

namespace epicycle {

/// A distance along a closed surface's outward normal, which may vary over it. It is smooth and periodic,
/// passes through the table's values, and stays within their range.
struct Thickness {
  Thickness(double constant = 0)  // NOLINT(google-explicit-constructor): a number is a thickness
      : table(Eigen::MatrixXd::Constant(1, 1, constant)) {}

  /// Rows along u, and columns along v.
  Eigen::MatrixXd table;
  /// How often the rows repeat round u.
  int periods = 1;
  /// The parameters of the rows and of the columns. If empty, they are evenly spaced from 0, with no repeat.
  Values angles_u{};
  Values angles_v{};
};

/// The closed surface at this distance along the true normal: outward, or inward if negative. The default
/// tolerance is 1e-8 of its size. Throws Error, with the place and the largest distance that works, if the
/// offset would fold or intersect itself.
Fitted<CyclicSurface> offset_surface(const Surface& surface, const Thickness& distance,
                                     std::optional<double> tolerance = {});

}  // namespace epicycle
