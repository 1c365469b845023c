#pragma once

#include <array>

#include "epicycle/cyclic_surface.hpp"

namespace epicycle::detail {

/// cosine·cos(mθ + kφ) + sine·sin(mθ + kφ).
struct TorusWave {
  int m = 0;
  int k = 0;
  double cosine = 0;
  double sine = 0;
};

/// The two waves whose sum is the product of these.
std::array<TorusWave, 2> product_of(const TorusWave& a, const TorusWave& b);

/// A surface as a sum of waves, kept as the coefficients of f_i(φ)·f_j(θ).
class WaveSum {
 public:
  enum class Along { radius, round_z, z };

  /// A wave along the radius or round z takes one more of k. Throws Error past the limits of a net.
  WaveSum(int highest_k, int highest_m);

  void add(Along direction, const TorusWave& wave);
  /// With u = φ and v = θ, and no larger than its non-zero terms need.
  CyclicSurface surface() const;

 private:
  void add_to_axis(int axis, TorusWave wave);

  int count_u_;
  int count_v_;
  Points terms_;
};

}  // namespace epicycle::detail
