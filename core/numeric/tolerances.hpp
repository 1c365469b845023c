#pragma once

#include "numeric/numeric.hpp"

/// The tolerances that several files share. Each is relative to the size of what it judges. One that only a
/// single file needs stands in that file.
namespace epicycle::detail {

/// A result this small is taken for zero. At 4,500 ε it leaves room for sums of thousands of terms.
inline constexpr double rounding_noise = 1e-12;

/// Shapes this close are the same: what a change of basis or of nodes promises, and what counts as flat.
/// A conversion may thus magnify the noise a hundredfold.
inline constexpr double same_shape = 100 * rounding_noise;

/// Points this close are the same, as the ends of a closed curve are. Tighter than `same_shape`, so that
/// welding them spends only a tenth of it.
inline constexpr double same_point = same_shape / 10;

/// About √ε. A quotient by something this small keeps only half of its digits.
inline constexpr double half_precision = 1e-8;

/// What storing a point and a few dozen operations on it can do, relative to its distance from zero.
inline constexpr double storage_noise = 64 * epsilon;

/// Of `sinc` up to 1, and a product by it: four roundings of πx, an ulp of the sine, and two more.
inline constexpr double sinc_rounding = 5 * epsilon;

/// What adaptive integration aims for: a digit below the noise, so that lengths and areas add none.
inline constexpr double quadrature_precision = rounding_noise / 10;

/// A span of a unit domain is not halved below this, where its parameters have five digits left to differ in.
inline constexpr double shortest_span = 1e-11;

/// In radians: angles this close are meant to be one, as when either was typed with ten digits.
inline constexpr double typed_angle = 1e-9;

/// Not relative: Open CASCADE's Precision::Confusion(), in mm. An edge that strays further is invalid.
inline constexpr double kernel_confusion = 1e-7;

/// Not relative: a length below this is zero, since its cube would underflow.
inline constexpr double vanishing_length = 1e-100;

/// Not relative: eight digits above the least normal double. Below that, arithmetic is slow and loses digits.
inline constexpr double near_underflow = 1e-300;

/// How far outside a domain a parameter may lie that took a few operations to compute from its ends.
inline double domain_slack(Interval domain) {
  return 8 * epsilon * (std::abs(domain.low) + std::abs(domain.high));
}

}  // namespace epicycle::detail
