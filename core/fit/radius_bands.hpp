#pragma once

#include "fit/radius_lines.hpp"

namespace epicycle::detail {

/// Where each line's radius is expected between a row and the next: between theirs, or past them where the
/// rows on both sides bend the same way. It refers to the lines, which must outlive it.
class RadiusBands {
 public:
  RadiusBands(const RadiusLines& lines, const Matrix& allowed);

  /// For radii somewhere after this row: positive for a line that strays.
  Values excess(Index row, const Values& radii) const;
  /// Cubics through the rows, with continuous slopes, that stay between each row's radii and the next's.
  Values drawn_at(Index row, double place) const;

 private:
  using Row = Eigen::ArrayXd;

  Index count() const { return lines_.places.size(); }
  Row radii(Index row) const { return lines_.radii.row((row + count()) % count()).transpose(); }
  /// From a row to the next.
  double width(Index row) const;
  Row rise(Index row) const { return (radii(row + 1) - radii(row)) / width(row); }
  Row bend(Index row) const;
  Row slope(Index row) const;

  const RadiusLines& lines_;
  Matrix low_;
  Matrix high_;
};

}  // namespace epicycle::detail
