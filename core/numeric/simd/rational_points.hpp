#pragma once

#include <array>
#include <cstddef>
#include <vector>

/// Open rational curves at many parameters, on the widest vectors that the processor has.
namespace epicycle::detail::simd {

/// The curve origin + (x, y, z)/w, from homogeneous points (x, y, z, w).
struct RationalTerms {
  enum class Method { de_casteljau, linear_time, barycentric };
  Method method = Method::linear_time;
  std::array<double, 3> origin{};
  /// For `barycentric`, with the alternating signs.
  std::vector<std::array<double, 4>> points{};
  /// For `barycentric`.
  std::vector<double> nodes{};
};

/// Writes `count` values of x, then of y, then of z. Returns the indices that it leaves to the caller:
/// of t = 1 for a Bézier curve, and of parameters at or very near a node.
std::vector<std::ptrdiff_t> rational_points(const RationalTerms& curve, const double* t, std::ptrdiff_t count,
                                            double* values);

}  // namespace epicycle::detail::simd
