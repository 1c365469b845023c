#include "modelling/loft/phases.hpp"

#include <algorithm>

#include "numeric/fourier.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// The least turn that takes one unit vector to another.
Eigen::Matrix3d least_turn(const Vector& from, const Vector& to) {
  const Vector sum = from + to;
  return Eigen::Matrix3d::Identity() + 2 * to * from.transpose() -
         2 * sum * sum.transpose() / sum.squaredNorm();
}

/// The shift s at which next(t + s) is nearest to own(t), and their correlation there.
Peak best_shift(const Matrix& own, const Matrix& next) {
  Matrix correlation = Matrix::Zero(own.rows(), 1);
  for (Index k = 1; k < own.rows(); k += 2) {
    correlation(k, 0) = own.row(k).dot(next.row(k)) + own.row(k + 1).dot(next.row(k + 1));
    correlation(k + 1, 0) = own.row(k).dot(next.row(k + 1)) - own.row(k + 1).dot(next.row(k));
  }
  const Index count = 2 * (own.rows() - 1);
  Index best = 0;
  Peak peak{.value = synthesise(correlation, count).col(0).maxCoeff(&best)};
  peak.parameter = two_pi * best / count;
  Matrix orders(own.rows(), 3);
  orders << correlation, differentiated(correlation, 1), differentiated(correlation, 2);
  constexpr int newton_steps = 5;  // from within half a step of the grid, they reach rounding
  for (int step = 0; step < newton_steps; ++step) {
    const Matrix here = evaluate_series(orders, Values::Constant(1, peak.parameter));
    peak.value = here(0, 0);
    if (here(0, 2) >= 0) break;
    peak.parameter -= std::clamp(here(0, 1) / here(0, 2), -two_pi / count, two_pi / count);
  }
  return peak;
}

/// As many corners of the closed polygon, at equal steps along it.
Points evenly_along_polygon(const Points& corners) {
  const Index count = corners.rows();
  const auto side = [&](Index i) -> Vector { return row_of(corners, (i + 1) % count) - row_of(corners, i); };
  Values lengths(count);
  for (Index i = 0; i < count; ++i) lengths[i] = side(i).norm();
  const double step = lengths.mean();
  Points even(count, 3);
  double ahead = 0;
  for (Index i = 0, k = 0; i < count; ++i, ahead += step) {
    while (k + 1 < count && ahead >= lengths[k]) ahead -= lengths[k++];
    even.row(i) = row_of(corners, k) + ahead * side(k).normalized();
  }
  return even;
}

}  // namespace

Phases phases_of(const std::vector<Rib>& ribs, const std::vector<Points>& samples, bool ring) {
  const std::size_t count = ribs.size();
  std::vector<Matrix> waves;
  for (std::size_t i = 0; i < count; ++i) {
    Matrix& own = waves.emplace_back(analyse(samples[i].rowwise() - ribs[i].centre.transpose()));
    own.row(0).setZero();
    own.normalize();
  }
  Phases phases{{0}};
  for (std::size_t i = 0; i < (ring ? count : count - 1); ++i) {
    const std::size_t next = (i + 1) % count;
    const Peak peak =
        best_shift(waves[i], waves[next] * least_turn(ribs[next].normal, ribs[i].normal).transpose());
    phases.starts.push_back(share_within_round(phases.starts.back() + peak.parameter / two_pi));
    phases.mismatch += 1 - peak.value;
  }
  if (!ring) return phases;
  const double closing = std::remainder(phases.starts.back(), 1.0);
  phases.starts.pop_back();
  for (std::size_t i = 1; i < count; ++i) phases.starts[i] -= closing * i / count;
  return phases;
}

std::optional<Phases> phases_by_parameter(const std::vector<Rib>& ribs, bool ring) {
  const auto trig = [](const Rib& rib) { return std::holds_alternative<TrigCurve>(rib.object->geometry); };
  if (!std::ranges::all_of(ribs, trig)) return std::nullopt;
  std::vector<Points> samples(ribs.size());
  std::ranges::transform(ribs, samples.begin(), &Rib::samples);
  Phases own = phases_of(ribs, samples, ring);
  if (own.mismatch <= rounding_noise * ribs.size()) return own;
  std::ranges::transform(samples, samples.begin(), evenly_along_polygon);
  // A series is exact and small in its own parameter, so length must win clearly.
  constexpr double clear_win = 4;
  if (clear_win * phases_of(ribs, samples, ring).mismatch < own.mismatch) return std::nullopt;
  return own;
}

Phases phases_by_length(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces, bool ring) {
  constexpr Index fewest = 1024;  // a corner's harmonics fall slowly, and fold onto the others
  const Values shares = uniform_angles(std::max(fewest, ribs[0].samples.rows())) / two_pi;
  std::vector<Points> samples;
  samples.reserve(paces.size());
  for (const RibPace& pace : paces) samples.push_back(pace.points(shares));
  return phases_of(ribs, samples, ring);
}

}  // namespace epicycle::detail
