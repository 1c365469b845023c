#include <algorithm>
#include <cmath>
#include <numeric>

#include "epicycle/limits.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// On the stack: at low degrees, allocation would cost as much as the arithmetic.
using ShortRow = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, limits::p_spline_degree + 1>;

ShortRow binomial_row(int n) {
  ShortRow row = ShortRow::Ones(n + 1);
  for (int j = 1; j < n; ++j) row[j] = row[j - 1] * (n - j + 1) / j;
  return row;
}

/// The convolution formula of §4.1, for one p-Bézier piece at a time.
class BezierElevation {
 public:
  BezierElevation(int degree, int factor)
      : n_(degree),
        k_(factor),
        of_n_(binomial_row(n_)),
        of_k_(binomial_row(k_)),
        of_kn_(binomial_row(k_ * n_)),
        a_(k_ + 1),
        b_(k_ + 1),
        powers_(k_ * n_ + 1, n_ + 1) {}

  /// Fills column `column` of `result`. Pieces of the same width in a row share their vectors.
  void apply(const TrigSpline& piece, Matrix& result, Index column) {
    prepare(piece.knots.back() - piece.knots.front());
    double* sum = &result(0, column);
    sum[0] = piece.coefficients[0];
    // Horner's rule in a. Every term is positive, so nothing cancels.
    for (int j = 1; j <= n_; ++j) {
      convolve(sum, (j - 1) * k_, a_, sum);
      const double scale = of_n_[j] * piece.coefficients[j];
      for (int r = j; r <= j * k_; ++r) sum[r] += scale * powers_(r, j);
    }
    for (int r = 0; r <= k_ * n_; ++r) sum[r] /= of_kn_[r];
  }

 private:
  /// `values` runs from 0 to `last`, and may be `result` itself.
  void convolve(const double* values, int last, const ShortRow& kernel, double* result) const {
    for (int r = last + k_; r >= 0; --r) {
      double sum = 0;
      for (int j = std::max(0, r - last); j <= std::min(k_, r); ++j) sum += kernel[j] * values[r - j];
      result[r] = sum;
    }
  }

  void prepare(double width) {
    if (std::exchange(width_, width) == width) return;
    const double whole = std::sin(width);
    a_[k_] = b_[0] = 0;
    for (int j = 1; j < k_; ++j) a_[k_ - j] = b_[j] = of_k_[j] * std::sin(width * j / k_) / whole;
    a_[0] = b_[k_] = 1;
    powers_(0, 0) = 1;
    for (int j = 1; j <= n_; ++j) convolve(&powers_(0, j - 1), (j - 1) * k_, b_, &powers_(0, j));
  }

  int n_;
  int k_;
  ShortRow of_n_;  ///< binomial coefficients
  ShortRow of_k_;
  ShortRow of_kn_;
  ShortRow a_;  ///< the paper's vectors, over the sine of the width
  ShortRow b_;
  Matrix powers_;  ///< column j is b convolved j times
  double width_ = 0;
};

/// One column of Bézier coefficients for each span.
Matrix elevated_pieces(const TrigSpline& spline, const std::vector<Breakpoint>& breaks, int factor) {
  std::vector<Index> order(breaks.size() - 1);
  std::iota(order.begin(), order.end(), 0);
  const auto width = [&](Index i) { return breaks[i + 1].t - breaks[i].t; };
  std::sort(order.begin(), order.end(), [&](Index i, Index j) { return width(i) < width(j); });

  Matrix pieces(factor * spline.degree + 1, std::ssize(order));
  BezierElevation elevation(spline.degree, factor);
  TrigSpline piece;
  for (const Index i : order) {
    piece = trig_segment(spline, {breaks[i].t, breaks[i + 1].t}, std::move(piece));
    elevation.apply(piece, pieces, i);
  }
  return pieces;
}

/// Removes the spare knots between Bézier pieces. After elevation every knot stands more than half
/// the degree times, so a coefficient depends on three distinct knots at most, and either of the two
/// pieces between them gives it by extrapolation. No error passes from one joint to the next.
class JointSmoother {
 public:
  /// Appends the `order` coefficients about a joint with that many continuous derivatives.
  void append(const Matrix& pieces, Index left, Interval widths, int order, std::vector<double>& result) {
    if (order == 0) return;
    const Index degree = pieces.rows() - 1;
    const size_t first = result.size();
    result.resize(first + order, pieces(degree - order, left));
    if (order == 1) return;

    // Coefficient j takes j steps from the left or order - j from the right: whichever magnifies less.
    const SineBlend forward = sine_blend(-widths.low, 0, widths.high);
    const SineBlend backward = sine_blend(-widths.high, 0, widths.low);
    const double forward_loss = std::log(std::max(1.0, forward.high - forward.low));
    const double backward_loss = std::log(std::max(1.0, backward.high - backward.low));
    int from_left = 0;
    while (from_left + 1 < order &&
           (from_left + 1) * forward_loss <= (order - from_left - 1) * backward_loss) {
      ++from_left;
    }
    const int from_right = order - 1 - from_left;
    loss_ = std::max({loss_, from_left * forward_loss, from_right * backward_loss});

    work_.resize(order);
    for (int i = 0; i <= from_left; ++i) work_[i] = pieces(degree - order + i, left);
    for (int j = 1; j <= from_left; ++j) result[first + j] = step(forward, from_left + 1 - j);
    for (int i = 0; i <= from_right; ++i) work_[i] = pieces(order - i, (left + 1) % pieces.cols());
    for (int j = 1; j <= from_right; ++j) result[first + order - j] = step(backward, from_right + 1 - j);
  }

  /// The most that any rounding error has grown.
  double magnification() const { return std::exp(loss_); }

 private:
  double step(const SineBlend& blend, int count) {
    for (int i = 0; i < count; ++i) work_[i] = blend(work_[i], work_[i + 1]);
    return work_[0];
  }

  std::vector<double> work_;
  double loss_ = 0;
};

/// Compares Bézier coefficients, which bound the relative change of the radius.
void require_same_pieces(const PSpline& curve, const Matrix& pieces) {
  const TrigSpline& spline = reciprocal_of(curve);
  const std::vector<Breakpoint> breaks = breakpoints_of(spline);
  for (Index i = 0; i + 1 < std::ssize(breaks); ++i) {
    const Values found = to_values(trig_segment(spline, {breaks[i].t, breaks[i + 1].t}).coefficients);
    const double change = (found.array() / pieces.col(i).array() - 1).abs().maxCoeff();
    if (change <= same_point) continue;
    fail("rounding would change the curve by up to {:.2g} of its radius; repeat its inner knots first",
         change);
  }
}

}  // namespace

PSpline PSpline::elevated(int factor) const {
  const int n = degree();
  if (factor < 1 || factor > limits::p_spline_degree / n) {
    fail("the factor must be from 1 to {}, for degree {} to stay within the limit of {}, not {}",
         limits::p_spline_degree / n, n, limits::p_spline_degree, factor);
  }
  if (factor == 1) return *this;
  const int raised = factor * n;
  const std::vector<Breakpoint> breaks = breakpoints_of(data_->reciprocal);
  const Index spans = std::ssize(breaks) - 1;
  const auto is_end = [&](Index i) { return !periodic() && (i == 0 || i == spans); };
  const auto smoothness = [&](Index i) { return is_end(i) ? 0 : n - breaks[i % spans].multiplicity; };
  const auto width = [&](Index i) { return (breaks[i % spans + 1].t - breaks[i % spans].t) / factor; };

  std::vector<double> new_knots;
  new_knots.reserve(std::min<Index>((spans + 1) * (raised + 1), limits::knots));
  for (Index i = 0; i < spans + (periodic() ? 0 : 1); ++i) {
    new_knots.insert(new_knots.end(), is_end(i) ? raised + 1 : raised - smoothness(i), breaks[i].t / factor);
    if (std::ssize(new_knots) > limits::knots)
      fail("elevation would pass the limit of {} knots", limits::knots);
  }

  const Matrix pieces = elevated_pieces(data_->reciprocal, breaks, factor);
  std::vector<double> values;
  values.reserve(new_knots.size());
  JointSmoother joints;
  for (Index i = 0; i < spans; ++i) {
    for (int r = smoothness(i); r < raised - smoothness(i + 1); ++r) values.push_back(pieces(r, i));
    joints.append(pieces, i, {width(i), width(i + 1)}, smoothness(i + 1), values);
  }
  if (periodic()) {
    std::rotate(values.begin(), values.begin() + 1, values.end());
  } else {
    values.push_back(pieces(raised, spans - 1));
  }
  for (double& value : values) value = 1 / value;

  return at_place("elevation", [&] {
    PSpline result =
        (periodic() ? from_period : from_knots)(raised, to_values(new_knots), to_values(values), frame());
    constexpr double harmless_gain = 1e3;  // raises even 40 ε to less than the check looks for
    if (joints.magnification() > harmless_gain) require_same_pieces(result, pieces);
    return result;
  });
}

}  // namespace epicycle
