#include "forms/rational/bernstein.hpp"

#include <algorithm>

namespace epicycle::detail::rational {

Row weighted(const Vector& point, const Vector& origin, Real weight) {
  const auto along = [&](int axis) { return weight * (Real{point[axis]} - origin[axis]); };
  return as_given({along(0), along(1), along(2), weight});
}

std::vector<Real> binomials(int n) {
  std::vector<Real> result(n + 1, 1);
  for (int i = 1; i <= n / 2; ++i) result[i] = result[n - i] = result[i - 1] * (n - i + 1) / i;
  return result;
}

std::vector<Real> bernstein_values(int n, Real s) {
  std::vector<Real> values = binomials(n);
  Real rising = 1;
  Real falling = 1;
  for (int i = 0; i <= n; ++i) {
    values[i] *= rising;
    values[n - i] *= falling;
    rising *= s;
    falling *= 1 - s;
  }
  return values;
}

Row value_at(const Piece& piece, Real t) {
  const auto values = bernstein_values(piece.degree(), (t - piece.low) / (Real{piece.high} - piece.low));
  Row sum;
  for (size_t i = 0; i < values.size(); ++i) sum = sum + values[i] * piece.rows[i];
  return sum;
}

std::pair<Piece, Piece> split_at(const Piece& piece, double t) {
  const int n = piece.degree();
  const Real width = Real{piece.high} - piece.low;
  const Real before = (Real{t} - piece.low) / width;
  const Real after = (piece.high - Real{t}) / width;
  Piece left{piece.low, t, piece.rows, piece.rounding + pass_rounding(n)};
  Piece right{t, piece.high, piece.rows, left.rounding};
  for (int level = 1; level <= n; ++level) {
    for (int i = 0; i + level <= n; ++i) right.rows[i] = after * right.rows[i] + before * right.rows[i + 1];
    left.rows[level] = right.rows[0];
  }
  return {std::move(left), std::move(right)};
}

Piece restricted(Piece piece, double low, double high) {
  if (low > piece.low) piece = split_at(piece, low).second;
  if (high < piece.high) piece = split_at(piece, high).first;
  return piece;
}

Row blossom(Rows poles, std::span<const double> knots, std::span<const double> arguments) {
  const size_t p = arguments.size();
  for (size_t level = 0; level < p; ++level) {
    const Real t = arguments[level];
    for (size_t i = 0; i + level < p; ++i) {
      const Real left = knots[i + level];
      const Real right = knots[i + p];
      poles[i] = (right - t) / (right - left) * poles[i] + (t - left) / (right - left) * poles[i + 1];
    }
  }
  return poles[0];
}

Rows bezier_rows(const Rows& poles, const Values& knots, Index span, double low, double high) {
  const Index p = knots.size() - std::ssize(poles) - 1;
  const Rows local(poles.begin() + span, poles.begin() + span + p + 1);
  std::vector<double> arguments(p, low);
  const std::span<const double> around(knots.data() + span + 1, 2 * arguments.size());
  Rows rows{blossom(local, around, arguments)};
  for (double& argument : arguments) {
    argument = high;
    rows.push_back(blossom(local, around, arguments));
  }
  return rows;
}

Rows sum_of_products(const Rows& terms, const std::vector<std::pair<Real, Real>>& factors) {
  // Without their binomials, Bernstein coefficients multiply by plain convolution.
  const int n = static_cast<int>(terms.size()) - 1;
  Rows sum(n + 1);
  std::vector<Real> product(n + 1, 0);
  sum[0] = terms[0];
  product[0] = 1;
  for (int j = 1; j <= n; ++j) {
    const auto [last_start, last_end] = factors[j - 1];
    const auto [start, end] = factors[j];
    for (int i = j; i > 0; --i) {
      product[i] = last_start * product[i] + last_end * product[i - 1];
      sum[i] = start * sum[i] + end * sum[i - 1] + product[i] * terms[j];
    }
    product[0] *= last_start;
    sum[0] = start * sum[0] + product[0] * terms[j];
  }
  const std::vector<Real> choose = binomials(n);
  for (int i = 0; i <= n; ++i) sum[i] = 1 / choose[i] * sum[i];
  return sum;
}

double hull_radius(const std::vector<Piece>& pieces) {
  Real radius = 0;
  for (const Piece& piece : pieces) {
    for (const Row& row : piece.rows) {
      radius =
          std::max(radius, (row.norm() + piece.rounding * row.reach) / (row.w - piece.rounding * row.mass));
    }
  }
  return static_cast<double>(radius * (1 + epsilon));
}

}  // namespace epicycle::detail::rational
