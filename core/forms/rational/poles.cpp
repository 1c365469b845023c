#include <algorithm>

#include "forms/access.hpp"
#include "forms/rational/form.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::rational {
namespace {

/// A barycentric curve between neighbouring nodes. There no factor t - t_j of (5) changes its sign,
/// so the piece is as well conditioned as the curve's values, at any degree.
Piece piece_between(const Values& nodes, Rows terms, double low, double high) {
  const Index passed = (nodes.array() <= low).count();
  std::vector<std::pair<Real, Real>> factors;
  for (Index i = 0; i < nodes.size(); ++i) {
    factors.emplace_back(wide::abs(Real{nodes[i]} - low), wide::abs(Real{nodes[i]} - high));
    if ((i + passed - (i < passed ? 1 : 0)) % 2 != 0) terms[i] = -terms[i];
  }
  return {low, high, sum_of_products(terms, factors), 4 * (nodes.size() + 2) * real_epsilon};
}

/// Whether a weight is positive, and would stay so if the curve's numbers were rounded.
bool clear_of_zero(const Piece& piece, const Row& row) {
  return row.w > (16 * epsilon + 2 * piece.rounding) * row.mass;
}

double middle_of(const Piece& piece) { return (piece.low + piece.high) / 2; }
/// What happens within a shorter stretch of t cannot be told from a pole.
bool divisible(const Piece& piece) { return piece.high - piece.low > shortest_span; }

/// Halves until the weights are positive and alike, which also marks where the curve moves fast.
void add_positive(Piece piece, Cover& cover) {
  if (cover.pole) return;
  const auto clear = [&](const Row& row) { return clear_of_zero(piece, row); };
  const bool positive = std::all_of(piece.rows.begin(), piece.rows.end(), clear);
  const auto [least, most] = std::minmax_element(piece.rows.begin(), piece.rows.end(),
                                                 [](const Row& a, const Row& b) { return a.w < b.w; });
  if (positive && most->w <= 16 * least->w) {
    cover.pieces.push_back(std::move(piece));
  } else if (!clear(piece.rows.front()) || !divisible(piece)) {
    cover.pole = piece.low;
  } else {
    auto [left, right] = split_at(piece, middle_of(piece));
    add_positive(std::move(left), cover);
    add_positive(std::move(right), cover);
  }
}

/// The largest sign · x / w, or 0, from above: by branch and bound on the convex hulls.
Real highest(std::vector<Piece> pieces, int sign) {
  const auto height = [sign](const Row& row) { return sign * row.x / row.w; };
  Real reached = 0;
  Real bound = 0;
  while (!pieces.empty()) {
    for (const Piece& piece : pieces) {
      reached = std::max({reached, height(piece.rows.front()), height(piece.rows.back())});
    }
    for (const Piece& piece : std::exchange(pieces, {})) {
      Real top = 0;
      for (const Row& row : piece.rows) top = std::max(top, height(row));
      if (top <= reached * (1 + 4 * epsilon + piece.rounding) || !divisible(piece)) {
        bound = std::max(bound, top);
        continue;
      }
      auto [left, right] = split_at(piece, middle_of(piece));
      pieces.push_back(std::move(left));
      pieces.push_back(std::move(right));
    }
  }
  return bound;
}

/// `rows` are those of rows_of(form), or others with the same weights.
Cover cover_of(const Form& form, const Rows& rows) {
  Cover cover;
  if (form.bezier()) {
    add_positive({0, 1, rows, 2 * real_epsilon}, cover);
    return cover;
  }
  double low = 0;
  for (Index i = 0; i <= form.nodes.size() && !cover.pole; ++i) {
    const double high = i < form.nodes.size() ? form.nodes[i] : 1;
    if (high > low) add_positive(piece_between(form.nodes, rows, low, high), cover);
    low = high;
  }
  return cover;
}

const Cover& kept_cover(const RationalCurve& curve) {
  const RationalCurveData& data = Access::data(curve);
  return data.cover.get([&] { return cover_of(data.form, rows_of(data.form)); });
}

[[noreturn]] void fail_at_pole(double t) {
  fail("the denominator is zero, or nearly, at t = {:.6g}, so the curve has a pole; change the weights", t);
}

}  // namespace

const std::vector<Piece>& pieces_of(const RationalCurve& curve) {
  const Cover& cover = kept_cover(curve);
  if (cover.pole) fail_at_pole(*cover.pole);
  return cover.pieces;
}

std::optional<double> find_pole(const RationalCurve& curve) {
  const Form& form = form_of(curve);
  if (form.weights.size() == 0) return std::nullopt;
  constexpr double safe_spread = 1e6;  // positive weights this alike need no search
  if (form.bezier() && safe_spread * form.weights.minCoeff() > form.weights.cwiseAbs().maxCoeff())
    return std::nullopt;
  return kept_cover(curve).pole;
}

RationalCurve pole_free_curve_of(Form form) {
  RationalCurve curve = curve_of(std::move(form));
  if (const auto pole = find_pole(curve)) fail_at_pole(*pole);
  return curve;
}

Interval pole_free_range(const Form& form, int k) {
  // Adding d to the weight multiplies the denominator by 1 + d·x(t), where x is this curve.
  Rows rows = rows_of(form);
  for (Row& row : rows) row = as_given({0, 0, 0, row.w});
  rows[k] = as_given({1, 0, 0, rows[k].w});
  const Cover cover = cover_of(form, rows);
  if (cover.pole) fail_at_pole(*cover.pole);

  const Real weight = rows[k].w;
  const Real fall = highest(cover.pieces, -1);
  auto low = static_cast<double>(weight - 1 / highest(cover.pieces, 1));
  if (std::abs(low) <= storage_noise * wide::abs(weight)) low = 0;
  const double high = fall > 0 ? static_cast<double>(weight + 1 / fall) : infinity;
  return form.sign() > 0 ? Interval{low, high} : Interval{-high, 0 - low};
}

}  // namespace epicycle::detail::rational
