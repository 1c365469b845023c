#include "fit/radius_bands.hpp"

#include <algorithm>

namespace epicycle::detail {

RadiusBands::RadiusBands(const RadiusLines& lines, const Matrix& allowed)
    : lines_(lines), low_(lines.radii), high_(lines.radii) {
  constexpr double lift_share = 1e-2;    // of the table's range: a ripple that a smooth spline may have
  constexpr double radius_share = 1e-3;  // an odd degree has about this on a circle
  const double least = lines.radii.minCoeff();
  const double ripple = std::max(lift_share * (lines.radii.maxCoeff() - least), radius_share * least);
  for (Index i = 0; i < count() - (lines.closed ? 0 : 1); ++i) {
    const double depth = width(i) * width(i) / 2;  // twice a parabola's
    const Row slack = allowed.row(i).transpose().array() + ripple;
    const Row lower = radii(i).min(radii(i + 1));
    low_.row(i) = (lower - depth * bend(i).min(bend(i + 1)).max(0) - slack).max(lower / 2).transpose();
    high_.row(i) = (radii(i).max(radii(i + 1)) - depth * bend(i).max(bend(i + 1)).min(0) + slack).transpose();
  }
}

Values RadiusBands::excess(Index row, const Values& radii) const {
  return (low_.row(row).transpose() - radii).cwiseMax(radii - high_.row(row).transpose());
}

Values RadiusBands::drawn_at(Index row, double place) const {
  const double x = (place - lines_.places[row]) / width(row);
  const Row chord = rise(row);
  return radii(row) +
         width(row) * x * (chord + (1 - x) * ((1 - x) * (slope(row) - chord) - x * (slope(row + 1) - chord)));
}

double RadiusBands::width(Index row) const {
  const Index i = (row + count()) % count();
  return (i + 1 < count() ? lines_.places[i + 1] : lines_.places[0] + two_pi) - lines_.places[i];
}

RadiusBands::Row RadiusBands::bend(Index row) const {
  if (count() < 3) return Row::Zero(lines_.radii.cols());
  const Index i = lines_.closed ? row : std::clamp<Index>(row, 1, count() - 2);
  return (rise(i) - rise(i - 1)) / (width(i) + width(i - 1));
}

/// The parabola's, within Fritsch and Carlson's limit of three times either chord's.
RadiusBands::Row RadiusBands::slope(Index row) const {
  if (!lines_.closed && (row == 0 || row == count() - 1)) return rise(std::min(row, count() - 2));
  const Row before = rise(row - 1);
  const Row after = rise(row);
  return (before + width(row - 1) * bend(row))
      .min(3 * before.min(after).max(0))
      .max(3 * before.max(after).min(0));
}

}  // namespace epicycle::detail
