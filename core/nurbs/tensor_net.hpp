#pragma once

#include <array>

#include "forms/spline.hpp"

namespace epicycle::detail {

/// A clamped rational surface of any degree: its weighted x, y and z and its weights, with rows along u.
struct TensorNet {
  SplineAxis u{};
  SplineAxis v{};
  std::array<Matrix, 4> channels{};

  Vector pole(Index i, Index j) const {
    return Vector(channels[0](i, j), channels[1](i, j), channels[2](i, j)) / channels[3](i, j);
  }
  /// Exchanges u and v.
  void transpose();
};

/// Throws Error past the limit.
void require_tensor_poles(Index count_u, Index count_v);

/// Lowers the degree along u, in Bézier pieces that keep their ends and, from degree 3, their tangents there.
/// Gives a bound, within the tolerance, on how far that moves a surface that stays within `radius` of zero.
/// Throws Error if that takes too many poles.
double lower_degree_u(TensorNet& net, int degree, double radius, double tolerance);

}  // namespace epicycle::detail
