#pragma once

#include <string_view>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Lines of radii at the same rising places, which are angles or heights.
struct RadiusLines {
  Values places{};
  Matrix radii{};  ///< one column for each line
  bool angular = true;
  bool closed = false;
  std::string_view place_name{};
};

/// P-splines on the same knots, one in each column.
struct LineSplines {
  int degree = 0;
  Values knots{};
  Matrix radii{};
  double deviation = 0;
};

/// Each line's spline stays within `allowed` of each of its radii, or passes through them where that is 0,
/// and does not swing between them. An open one starts and ends at its radii.
LineSplines fit_radius_lines(const RadiusLines& lines, int degree, const Matrix& allowed);

}  // namespace epicycle::detail
