#pragma once

#include <numbers>

namespace epicycle::detail::simd {

inline constexpr double quarter_turn = std::numbers::pi / 2;
/// π/2 in two parts, the first of 30 bits, so that its products with whole numbers are exact.
inline constexpr double quarter_high = 0x1.921fb548p+0;
inline constexpr double quarter_low = (quarter_turn - quarter_high) + 0x1.1a62633145c07p-54;

}  // namespace epicycle::detail::simd
