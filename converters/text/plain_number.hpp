#pragma once

#include <fmt/format.h>

#include <cmath>

namespace epicycle::detail {

/// With every digit down to 1e-20, a decimal point and no exponent, which some cutters' programs misread.
inline std::string plain_number(double value) {
  std::string text = fmt::format("{}", std::abs(value) < 1e-20 ? 0.0 : value);
  if (text.find('e') != text.npos) text = fmt::format("{:.20f}", value);
  return text.find('.') == text.npos ? text + ".0" : text;
}

}  // namespace epicycle::detail
