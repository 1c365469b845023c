#pragma once

#include <array>
#include <vector>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// Arc length as a function of the parameter, and its inverse, to about 1e-13 of the whole. The speed is
/// held as a Chebyshev series on each of many spans, so neither needs the curve again.
class LengthTable {
 public:
  /// The speed must be smooth between the increasing `panels`, except where it is zero.
  LengthTable(const ScalarFunction& speed, const Values& panels);

  double total() const { return total_; }
  double length_at(double parameter) const;
  double parameter_at(double length) const;

 private:
  static constexpr int terms = 16;
  struct Span {
    Interval range{};
    double before = 0;                        ///< the length up to its start
    std::array<double, terms + 1> rate{};     ///< of length, over x from -1 to 1
    std::array<double, terms + 1> covered{};  ///< the integral of that from -1
    double start() const { return range.low; }
  };
  static std::vector<Span> spans_over(const ScalarFunction& speed, const std::vector<Interval>& ranges);

  std::vector<Span> spans_;
  double total_ = 0;
};

}  // namespace epicycle::detail
