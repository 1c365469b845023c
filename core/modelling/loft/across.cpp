#include "modelling/loft/across.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "forms/spline.hpp"
#include "numeric/fourier.hpp"
#include "nurbs/approximate.hpp"

namespace epicycle::detail {
namespace {

/// Past this, uneven nodes magnify the ribs' errors beyond use, and their dense solution is slow.
constexpr Index most_uneven_ribs = 200;

/// B-splines at rising nodes make a totally positive band, which needs no pivoting (de Boor and Pinkus 1977).
void solve_collocation(const SplineAxis& axis, const std::vector<double>& nodes, Matrix& data) {
  const Index count = data.cols();
  const Index width = axis.degree;
  Matrix band = Matrix::Zero(count, 2 * width + 1);
  const auto entry = [&](Index row, Index column) -> double& { return band(row, column - row + width); };
  const Values flat = flat_knots(axis);
  LocalBasis basis;
  for (Index row = 0; row < count; ++row) {
    evaluate_basis(axis, flat, nodes[row], basis);
    for (Index j = 0; j <= width; ++j) entry(row, basis.first + j) = basis.values[j];
  }
  for (Index pivot = 0; pivot < count; ++pivot) {
    const Index last = std::min(pivot + width, count - 1);
    for (Index row = pivot + 1; row <= last; ++row) {
      const double factor = entry(row, pivot) / entry(pivot, pivot);
      for (Index column = pivot; column <= last; ++column)
        entry(row, column) -= factor * entry(pivot, column);
      data.col(row) -= factor * data.col(pivot);
    }
  }
  for (Index row = count - 1; row >= 0; --row) {
    for (Index column = row + 1; column <= std::min(row + width, count - 1); ++column)
      data.col(row) -= entry(row, column) * data.col(column);
    data.col(row) /= entry(row, row);
  }
}

/// With an even count there is one wave too many. The top one is taken at right angles to that of the
/// polynomial which vanishes at every node, and so is as small as it can be.
Matrix series_through(const Values& nodes, const Matrix& rows) {
  const Index count = nodes.size();
  const Matrix waves = harmonics_at(nodes, count / 2);
  Matrix spread = Matrix::Identity(waves.cols(), count);
  if (count % 2 == 0) spread.col(count - 1).tail(2) << -std::sin(nodes.sum() / 2), std::cos(nodes.sum() / 2);
  return spread * Matrix((waves * spread).partialPivLu().solve(rows));
}

Values nodes_by(const std::vector<Rib>& ribs, double (*step)(const Rib&, const Rib&)) {
  const Index count = std::ssize(ribs);
  Values sums = Values::Zero(count + 1);
  for (Index i = 0; i < count; ++i) sums[i + 1] = sums[i] + step(ribs[i], ribs[(i + 1) % count]);
  return two_pi / sums[count] * sums.head(count);
}

}  // namespace

std::vector<double> nodes_from_end_to_end(const std::vector<Rib>& ribs) {
  std::vector<double> nodes{0};
  for (std::size_t i = 1; i < ribs.size(); ++i)
    nodes.push_back(nodes.back() + step_between(ribs[i - 1], ribs[i]));
  const double length = nodes.back();
  for (double& node : nodes) node /= length;
  return nodes;
}

SplineAxis interpolate_from_end_to_end(const std::vector<Rib>& ribs, bool ruled, Matrix& data) {
  const std::vector<double> nodes = nodes_from_end_to_end(ribs);
  if (ruled || nodes.size() == 2) return simple_axis(1, nodes);
  std::vector<double> knots{0};
  for (std::size_t i = 2; i + 2 < nodes.size(); ++i) knots.push_back(nodes[i]);
  knots.push_back(1);
  SplineAxis axis = simple_axis(nodes.size() == 3 ? 2 : 3, knots);
  solve_collocation(axis, nodes, data);
  return axis;
}

Matrix interpolated_round_ring(const std::vector<Rib>& ribs, const Matrix& data) {
  const Matrix rows = data.transpose();
  if (rows.rows() == 3) return series_through(nodes_by(ribs, angle_between), rows);
  Matrix best = analyse(rows);
  if (rows.rows() > most_uneven_ribs) return best;
  // The first harmonic is the round itself.
  const auto ripple = [](const Matrix& series) {
    return differentiated(series, 2).bottomRows(series.rows() - 3).norm();
  };
  // Equal steps keep the ribs at round parameters, so others must gain more than rounding can.
  const double noise = epsilon * static_cast<double>(rows.rows() * rows.rows()) * best.norm();
  for (const auto step : {angle_between, step_between}) {
    Matrix trial = series_through(nodes_by(ribs, step), rows);
    if (trial.allFinite() && ripple(trial) + noise < ripple(best)) best = std::move(trial);
  }
  return best;
}

}  // namespace epicycle::detail
