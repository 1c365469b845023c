#include "nurbs/approximate.hpp"

#include <algorithm>

#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail::rational {
namespace {

/// Limits on the work, past which a tolerance is refused.
constexpr int most_refinements = 200;
constexpr size_t most_spans = 20'000;

/// A polynomial spline with simple knots; its poles have w = 1.
struct Interpolant {
  SplineAxis axis;
  Values knots;
  Rows poles{};

  Row at(Index span, double t) const {
    const auto first = poles.begin() + span;
    const std::vector<double> arguments(axis.degree, t);
    return blossom({first, first + axis.degree + 1}, {knots.data() + span + 1, 2 * arguments.size()},
                   arguments);
  }
};

auto piece_at(const std::vector<Piece>& pieces, double t) {
  return std::partition_point(pieces.begin(), pieces.end() - 1,
                              [t](const Piece& piece) { return piece.high <= t; });
}

Row point_on(const std::vector<Piece>& pieces, double t) {
  const Row value = value_at(*piece_at(pieces, t), t);
  return 1 / value.w * value;
}

/// Interpolates at the Greville points. The matrix is banded and totally positive, so elimination
/// needs no pivots. Any error here only shows in the bound, which is found afterwards.
Interpolant interpolate(const std::vector<Piece>& pieces, const std::vector<double>& breaks, int p) {
  Interpolant spline{simple_axis(p, breaks), {}};
  spline.knots = flat_knots(spline.axis);
  const Index count = spline.axis.pole_count();
  std::vector<Index> first(count);
  std::vector<std::vector<Real>> band(count);
  const auto entry = [&](Index i, Index j) -> Real& { return band[i][j - first[i]]; };
  LocalBasis basis;
  for (Index i = 0; i < count; ++i) {
    const double t = std::clamp(spline.knots.segment(i + 1, p).mean(), breaks.front(), breaks.back());
    evaluate_basis(spline.axis, spline.knots, t, basis);
    first[i] = basis.first;
    band[i].assign(basis.values.begin(), basis.values.end());
    Row value = point_on(pieces, t);
    for (Index k = first[i]; k < i; ++k) {
      const Real factor = entry(i, k) / entry(k, k);
      for (Index j = k + 1; j <= first[k] + p; ++j) entry(i, j) -= factor * entry(k, j);
      value = value - factor * spline.poles[k];
    }
    spline.poles.push_back(value);
  }
  for (Index i = count - 1; i >= 0; --i) {
    Row value = spline.poles[i];
    for (Index j = i + 1; j <= first[i] + p; ++j) value = value - entry(i, j) * spline.poles[j];
    value = 1 / entry(i, i) * value;
    spline.poles[i] = as_given({value.x, value.y, value.z, 1});
  }
  return spline;
}

double sampled_gap(const std::vector<Piece>& pieces, const Interpolant& spline, Index span) {
  Real gap = 0;
  for (const double share : {0.03, 0.27, 0.5, 0.73, 0.97}) {
    const double t = std::lerp(spline.axis.knots[span], spline.axis.knots[span + 1], share);
    gap = std::max(gap, (spline.at(span, t) - point_on(pieces, t)).norm());
  }
  return static_cast<double>(gap);
}

/// X/w - S is the rational Bézier curve (X - wS)/w, which lies in the hull of its control points.
Real hull_of_difference(const Piece& curve, const Rows& polynomial) {
  const int n = curve.degree();
  const int p = static_cast<int>(polynomial.size()) - 1;
  const std::vector<Real> choose_n = binomials(n);
  const std::vector<Real> choose_p = binomials(p);
  Rows difference(n + p + 1);
  for (int i = 0; i <= n; ++i) {
    const Row& a = curve.rows[i];
    for (int j = 0; j <= p; ++j) {
      const Row& s = polynomial[j];
      const Row term{a.x - a.w * s.x, a.y - a.w * s.y, a.z - a.w * s.z, a.w, a.reach + a.mass * s.reach,
                     a.mass};
      difference[i + j] = difference[i + j] + choose_n[i] * choose_p[j] * term;
    }
  }
  return hull_radius({{0, 1, difference, curve.rounding + pass_rounding(n + 2 * p + 2)}});
}

double proven_gap(const std::vector<Piece>& pieces, const Interpolant& spline, Index span) {
  const double start = spline.axis.knots[span];
  const double end = spline.axis.knots[span + 1];
  Real gap = 0;
  for (auto piece = piece_at(pieces, start); piece != pieces.end() && piece->low < end; ++piece) {
    const Piece part = restricted(*piece, start, end);
    const Rows polynomial = bezier_rows(spline.poles, spline.knots, span, part.low, part.high);
    gap = std::max(gap, hull_of_difference(part, polynomial));
  }
  return static_cast<double>(gap);
}

/// Halves the spans that miss, and those that would be left over twice as long as a neighbour.
/// The worst go first, since interpolation spreads their error to spans that are fine.
std::vector<double> finer(const std::vector<double>& breaks, const Values& gaps, double allowed) {
  const Index spans = gaps.size();
  const double limit = std::max(allowed, gaps.maxCoeff() / 16);
  const auto width = [&](Index i) { return breaks[i + 1] - breaks[i]; };
  Values wanted(spans);
  for (Index i = 0; i < spans; ++i) wanted[i] = gaps[i] <= limit ? width(i) : width(i) / 2;
  for (Index i = 1; i < spans; ++i) wanted[i] = std::min(wanted[i], 2 * wanted[i - 1]);
  for (Index i = spans - 2; i >= 0; --i) wanted[i] = std::min(wanted[i], 2 * wanted[i + 1]);
  std::vector<double> result{breaks[0]};
  for (Index i = 0; i < spans; ++i) {
    if (wanted[i] < width(i)) result.push_back(breaks[i] + width(i) / 2);
    result.push_back(breaks[i + 1]);
  }
  return result;
}

/// The error bound leaves out the rounding of the result.
NurbsCurve spline_within(const std::vector<Piece>& pieces, const Vector& origin, int degree, double allowed) {
  std::vector<double> breaks{pieces.front().low, pieces.back().high};
  for (int round = 0; round < most_refinements && breaks.size() <= most_spans; ++round) {
    const Interpolant spline = interpolate(pieces, breaks, degree);
    Values gaps(std::ssize(breaks) - 1);
    for (Index i = 0; i < gaps.size(); ++i) gaps[i] = sampled_gap(pieces, spline, i);
    if (!gaps.allFinite()) break;
    if (gaps.maxCoeff() <= allowed) {
      for (Index i = 0; i < gaps.size(); ++i) gaps[i] = proven_gap(pieces, spline, i);
    }
    if (gaps.maxCoeff() <= allowed) {
      Points poles(std::ssize(spline.poles), 3);
      for (Index i = 0; i < poles.rows(); ++i) poles.row(i) = origin + spline.poles[i].point();
      return {spline.axis, poles, Values::Ones(poles.rows()), false, gaps.maxCoeff()};
    }
    breaks = finer(breaks, gaps, allowed);
    const auto crowded = [](double a, double b) { return b - a < shortest_span; };
    if (std::adjacent_find(breaks.begin(), breaks.end(), crowded) != breaks.end()) break;
  }
  fail("no spline of degree {} with up to {} spans meets the tolerance; raise the tolerance{}", degree,
       most_spans, degree < 7 ? " or the degree" : "");
}

void append_spline(NurbsCurve& curve, const NurbsCurve& next) {
  const Index rows = next.poles.rows() - 1;
  const Index knots = next.knots.size() - 1;
  const double step = (next.poles.topRows(1) - curve.poles.bottomRows(1)).norm();
  curve.error_bound = std::max(curve.error_bound, next.error_bound + step);
  curve.poles.conservativeResize(curve.poles.rows() + rows, Eigen::NoChange);
  curve.poles.bottomRows(rows) = next.poles.bottomRows(rows);
  curve.weights.setOnes(curve.poles.rows());
  curve.knots.conservativeResize(curve.knots.size() + knots);
  curve.knots.tail(knots) = next.knots.tail(knots);
  curve.multiplicities.back() = curve.degree;
  curve.multiplicities.insert(curve.multiplicities.end(), next.multiplicities.begin() + 1,
                              next.multiplicities.end());
}

}  // namespace
}  // namespace epicycle::detail::rational

namespace epicycle::detail {

SplineAxis simple_axis(int degree, const std::vector<double>& breaks) {
  SplineAxis axis{degree, to_values(breaks), std::vector<int>(breaks.size(), 1)};
  axis.multiplicities.front() = axis.multiplicities.back() = degree + 1;
  return axis;
}

double rounding_of_clamped(const NurbsCurve& curve) {
  const Vector centre = (curve.poles.colwise().minCoeff() + curve.poles.colwise().maxCoeff()) / 2;
  const double radius = (curve.poles.rowwise() - centre.transpose()).rowwise().norm().maxCoeff();
  // A multiple of 2^-k has k decimals, and a file keeps a knot of 15 digits exactly.
  const int decimals = 15 - static_cast<int>(std::ceil(std::log10(std::max(curve.domain().high, 1.0))));
  const bool kept = std::all_of(curve.knots.begin(), curve.knots.end(),
                                [&](double knot) { return std::fmod(std::ldexp(knot, decimals), 1) == 0; });
  const double spread = curve.weights.maxCoeff() / curve.weights.minCoeff();
  return pole_rounding(centre, radius, curve.degree) + (kept ? 0 : knot_rounding(curve) * radius * spread);
}

NurbsCurve approximated(const std::vector<Matrix>& homogeneous_bezier_pieces, int degree, double tolerance) {
  using rational::Real;
  const Matrix& head = homogeneous_bezier_pieces.at(0);
  const Vector origin = row_of(head, 0) / head(0, 3);
  std::vector<std::vector<rational::Piece>> runs;
  for (const Matrix& rows : homogeneous_bezier_pieces) {
    const auto start = static_cast<double>(runs.size());
    rational::Piece piece{start, start + 1, {}, 2 * rational::real_epsilon};
    for (Index i = 0; i < rows.rows(); ++i) {
      const Real w = rows(i, 3);
      piece.rows.push_back(rational::as_given({rows(i, 0), rows(i, 1), rows(i, 2), w}) -
                           rational::as_given({w * origin.x(), w * origin.y(), w * origin.z(), 0}));
    }
    runs.push_back({std::move(piece)});
  }
  return approximated(runs, origin, degree, tolerance);
}

NurbsCurve approximated(const std::vector<std::vector<rational::Piece>>& runs, const Vector& origin,
                        int degree, double tolerance) {
  double rounding = pole_rounding(origin, 0, degree);
  for (const auto& run : runs) {
    for (const rational::Piece& piece : run) {
      rounding = std::max(rounding, pole_rounding(origin, piece.rows.back().point().norm(), degree));
    }
  }
  // The rounding is known only with the knots, so a second try may have to leave more room for it.
  constexpr double room = 1.25;
  constexpr double aim = 0.99;  // leaves a little for the steps at the joints
  for (int attempt = 0; attempt < 2 && (2 * room - 1) * rounding < tolerance; ++attempt) {
    const double allowed = aim * (tolerance - room * rounding);
    NurbsCurve curve = rational::spline_within(runs[0], origin, degree, allowed);
    for (size_t i = 1; i < runs.size(); ++i)
      rational::append_spline(curve, rational::spline_within(runs[i], origin, degree, allowed));
    curve.error_bound += rounding_of_clamped(curve);
    if (curve.error_bound <= tolerance) return curve;
    rounding = std::max(rounding_of_clamped(curve), curve.error_bound - allowed);
  }
  fail_below_rounding(tolerance, std::max(rounding, tolerance));
}

}  // namespace epicycle::detail
