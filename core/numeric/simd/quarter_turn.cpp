#include "numeric/simd/quarter_turn.hpp"

#include "numeric/wide.hpp"

namespace epicycle::detail::simd {

double principal_angle(double angle) {
  return std::atan2(static_cast<double>(wide::sin(Wide{angle})), static_cast<double>(wide::cos(Wide{angle})));
}

}  // namespace epicycle::detail::simd
