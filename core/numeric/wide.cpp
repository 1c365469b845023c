#include "numeric/wide.hpp"

#if EPICYCLE_SOFTWARE_WIDE

namespace epicycle::detail::wide {
namespace {

using Wider = boost::multiprecision::cpp_bin_float_quad;

/// Past this, reducing an angle would use up Wider's 49 spare bits.
constexpr double largest_angle = 0x1p48;

}  // namespace

Wide sin(const Wide& angle) {
  if (abs(angle) > largest_angle) return std::sin(static_cast<double>(angle));
  return static_cast<Wide>(boost::multiprecision::sin(Wider(angle)));
}

Wide cos(const Wide& angle) {
  if (abs(angle) > largest_angle) return std::cos(static_cast<double>(angle));
  return static_cast<Wide>(boost::multiprecision::cos(Wider(angle)));
}

Wide pow(const Wide& base, const Wide& exponent) {
  return static_cast<Wide>(boost::multiprecision::pow(Wider(base), Wider(exponent)));
}

Wide pi() { return boost::math::constants::pi<Wide>(); }

}  // namespace epicycle::detail::wide

#endif
