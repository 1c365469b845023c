#include "nurbs/tensor_net.hpp"

#include <Eigen/QR>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Takes Bézier coefficients of one degree to those of a higher one.
Matrix bezier_raising(int from, int to) {
  Matrix map = Matrix::Identity(from + 1, from + 1);
  for (int n = from + 1; n <= to; ++n) {
    Matrix next = Matrix::Zero(n + 1, from + 1);
    for (int i = 0; i < n; ++i) {
      next.row(i) += map.row(i) * (n - i) / n;
      next.row(i + 1) += map.row(i) * (i + 1) / n;
    }
    map = std::move(next);
  }
  return map;
}

/// The way back, by least squares between the coefficients that the ends fix.
Matrix bezier_lowering(const Matrix& raising) {
  const Index high = raising.rows() - 1;
  const Index low = raising.cols() - 1;
  Matrix map = Matrix::Zero(low + 1, high + 1);
  map(0, 0) = map(low, high) = 1;
  const Index fixed = low >= 3 ? 2 : 1;
  if (fixed == 2) {
    map(1, 1) = map(low - 1, high - 1) = static_cast<double>(high) / static_cast<double>(low);
    map(1, 0) = map(low - 1, high) = 1 - map(1, 1);
  }
  if (const Index free = low + 1 - 2 * fixed; free > 0) {
    const Matrix rest = Matrix::Identity(high + 1, high + 1) - raising * map;
    map.middleRows(fixed, free) = Eigen::HouseholderQR<Matrix>(raising.middleCols(fixed, free)).solve(rest);
  }
  return map;
}

/// Halves pieces until each can be lowered. The four channels of a piece stand side by side.
class PieceLowering {
 public:
  PieceLowering(int from, int to, double radius, double tolerance)
      : raising_(bezier_raising(to, from)),
        lowering_(bezier_lowering(raising_)),
        radius_(radius),
        tolerance_(tolerance) {}

  void add(const Spline& whole, Interval range, int depth = 0) {
    const Matrix piece = segment(whole, range).poles;
    Matrix lowered = lowering_ * piece;
    const double error = distance(piece, lowered);
    if (error <= tolerance_) {
      bound = std::max(bound, error);
      pieces.push_back(std::move(lowered));
      ends.push_back(range.high);
      return;
    }
    constexpr int most_halvings = 16;
    if (depth == most_halvings || std::ssize(pieces) * (lowered.size() / 4) > limits::poles) {
      fail({Error::Kind::out_of_reach, "tolerance"},
           "a NURBS of degree {} would pass the limit of {} poles; give a larger tolerance, or a higher "
           "degree",
           lowered.rows() - 1, limits::poles);
    }
    const double middle = (range.low + range.high) / 2;
    add(whole, {range.low, middle}, depth + 1);
    add(whole, {middle, range.high}, depth + 1);
  }

  std::vector<Matrix> pieces;
  std::vector<double> ends;
  double bound = 0;

 private:
  /// A point moves by (ΔP - point·Δw)/w, and a ratio of convex sums is at most the largest of their terms'.
  double distance(const Matrix& piece, const Matrix& lowered) const {
    const Index lines = piece.cols() / 4;
    if (!(lowered.rightCols(lines).minCoeff() > 0)) return infinity;
    const Matrix raised = raising_ * lowered;
    const Matrix change = raised - piece;
    const auto of = [&](Index channel) { return change.middleCols(channel * lines, lines).array(); };
    return (((of(0).square() + of(1).square() + of(2).square()).sqrt() + radius_ * of(3).abs()) /
            raised.rightCols(lines).array())
        .maxCoeff();
  }

  Matrix raising_;
  Matrix lowering_;
  double radius_;
  double tolerance_;
};

}  // namespace

void TensorNet::transpose() {
  std::swap(u, v);
  for (Matrix& channel : channels) channel.transposeInPlace();
}

void require_tensor_poles(Index count_u, Index count_v) {
  if (count_u * count_v <= limits::poles) return;
  fail("a NURBS of {} by {} poles is past the limit of {}", count_u, count_v, limits::poles);
}

double lower_degree_u(TensorNet& net, int degree, double radius, double tolerance) {
  const Index lines = net.channels[0].cols();
  Spline whole{net.u.degree, flat_knots(net.u), Matrix(net.channels[0].rows(), 4 * lines)};
  for (int c = 0; c < 4; ++c) whole.poles.middleCols(c * lines, lines) = net.channels[c];
  PieceLowering lowering(net.u.degree, degree, radius, tolerance);
  lowering.ends = {net.u.knots[0]};
  for (Index i = 1; i < net.u.knots.size(); ++i) lowering.add(whole, {net.u.knots[i - 1], net.u.knots[i]});

  net.u = {degree, to_values(lowering.ends), std::vector<int>(lowering.ends.size(), degree)};
  net.u.multiplicities.front() = net.u.multiplicities.back() = degree + 1;
  for (int c = 0; c < 4; ++c) {
    net.channels[c].resize(net.u.pole_count(), lines);
    for (Index k = 0; k < std::ssize(lowering.pieces); ++k)
      net.channels[c].middleRows(k * degree, degree + 1) = lowering.pieces[k].middleCols(c * lines, lines);
  }
  return lowering.bound;
}

}  // namespace epicycle::detail
