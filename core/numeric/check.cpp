#include "numeric/check.hpp"

#include <cmath>

#include "epicycle/limits.hpp"

namespace epicycle::detail {

void require_finite(double value, std::string_view what) {
  if (!std::isfinite(value)) fail("{} is {}, not a finite number", what, value);
}

void require_finite(const ValuesView& values, std::string_view what) {
  // A product with zero is zero for finite numbers alone, and the sum vectorises.
  if ((values * 0.0).sum() == 0) return;
  for (Eigen::Index i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) require_finite(values[i], fmt::format("{}[{}]", what, i));
  }
}

void require_positive(double value, std::string_view what) {
  require_finite(value, what);
  if (value <= 0) fail("{} must be positive, not {}", what, value);
}

void require_points(const Points& points, std::string_view what) {
  if (points.cols() != 2 && points.cols() != 3) {
    fail("{} must have 2 or 3 coordinates each, not {}", what, points.cols());
  }
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    for (const double value : points.row(i)) {
      if (std::abs(value) <= limits::coordinate) continue;
      require_finite(value, fmt::format("a coordinate of {}[{}]", what, i));
      fail("{}[{}] has the coordinate {}, past the limit of {:g}", what, i, value, limits::coordinate);
    }
  }
}

void require_weights(const Values& weights, Eigen::Index count) {
  if (weights.size() != count) fail("there are {} weights for {} points", weights.size(), count);
  require_finite(weights, "weights");
  const double largest = weights.cwiseAbs().maxCoeff();
  if (largest == 0) fail("all weights are zero, so the denominator is zero");
  if (largest > 1e100 || largest < 1e-100) {
    fail("the largest weight is {:g}; scale all weights to bring it between 1e-100 and 1e100", largest);
  }
}

void require_derivative(int order) {
  if (order < 0 || order > limits::derivative) {
    fail("the order of a derivative must be from 0 to the limit of {}, not {}", limits::derivative, order);
  }
}

std::string in_quotes(std::string_view text) {
  constexpr size_t longest = 60;
  std::string result = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool starts_character = (byte & 0xC0U) != 0x80;
    if (result.size() > longest && (starts_character || result.size() > longest + 4)) return result + "...\"";
    if (byte < 0x20 || byte == 0x7F) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += letter;
    }
  }
  return result + '"';
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string point_text(const Vector& point) {
  const Vector clean = (point.array().abs() <= 1e-7 * point.norm() + 1e-12).select(0.0, point);
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", clean.x(), clean.y(), clean.z());
}

}  // namespace epicycle::detail
