#pragma once

#include <array>

#include "epicycle/thickness.hpp"
#include "numeric/bounded_wave.hpp"

namespace epicycle::detail {

/// Rows, and columns: one for every degree of a turn, and one to close it.
inline constexpr Index most_thickness_values = 361;
inline constexpr int most_thickness_periods = 1'000;
void require_thickness_size(Index rows, Index columns);

/// A Thickness as a function of a surface's parameters.
class ThicknessField {
 public:
  /// Throws Error for a table or angles that are malformed.
  explicit ThicknessField(const Thickness& thickness);

  /// With u and v exchanged.
  ThicknessField swapped() const;

  Interval range() const { return {range_.middle - range_.half, range_.middle + range_.half}; }
  double largest() const { return std::abs(range_.middle) + range_.half; }
  bool constant() const { return range_.half == 0; }
  /// About how many waves it has in a turn of u (0) or of v (1).
  Index waves(int axis) const;

  /// Along an isocurve: columns for the thickness and its derivatives in u and in v.
  Matrix at(const Values& u, double v) const;

 private:
  SineRange range_;
  /// The series of the arcsine; rows are harmonics of periods_[0]·u, and columns of periods_[1]·v.
  Matrix phase_;
  std::array<int, 2> periods_;
};

}  // namespace epicycle::detail
