#pragma once

#include "numeric/wide.hpp"

namespace epicycle::detail {

struct HalfAngle {
  explicit HalfAngle(Wide angle) : half(angle / 2), sine(wide::sin(half)), cosine(wide::cos(half)) {}
  Wide half;
  Wide sine;
  Wide cosine;
};

/// Below this, the formula for the sine of a difference cancels more digits than Wide has over a double.
inline constexpr double cancelling_sine = 1e-2;

/// sin((a - b)/2), with a small relative error however near the angles are.
inline Wide half_sine(const HalfAngle& a, const HalfAngle& b) {
  const Wide sine = a.sine * b.cosine - a.cosine * b.sine;
  return wide::abs(sine) > cancelling_sine ? sine : wide::sin(a.half - b.half);
}

/// cos((a - b)/2).
inline Wide half_cosine(const HalfAngle& a, const HalfAngle& b) {
  return a.cosine * b.cosine + a.sine * b.sine;
}

/// 2 sin((a - b)/2); the factor keeps long products near 1.
inline Wide chord(const HalfAngle& a, const HalfAngle& b) { return 2 * half_sine(a, b); }

}  // namespace epicycle::detail
