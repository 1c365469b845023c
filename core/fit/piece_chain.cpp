#include "fit/piece_chain.hpp"

#include <cmath>

#include "fit/adaptive.hpp"
#include "fit/function_checks.hpp"
#include "fit/length_table.hpp"
#include "forms/contour/contour_data.hpp"
#include "numeric/check.hpp"

namespace epicycle {
namespace detail {
namespace {

/// The pieces that start at a corner. A slighter kink costs less than slowing down for it would.
std::vector<Index> corners_of_chain(const PieceChain& chain, double tolerance) {
  constexpr double slight = 2e-3;       // radians
  constexpr double widest_facet = 0.3;  // radians
  constexpr double inset = 1e-6;        // at the very end a piece may stand still
  std::vector<Index> corners;
  for (Index i = 0; i < chain.size(); ++i) {
    const Vector arriving = chain.before(i).velocity(1 - inset).normalized();
    const double kink = (chain.pieces[i].velocity(inset).normalized() - arriving).norm();
    // Facets that stand for a curve: an arc through their joint would stay within the tolerance of both.
    const double side = std::max(chain.before(i).velocity(0.5).norm(), chain.pieces[i].velocity(0.5).norm());
    const bool facet = kink < widest_facet && kink * side / 8 < tolerance;
    if (kink > slight && !facet) corners.push_back(i);
  }
  return corners;
}

/// Arc length against time, over one turn. Between corners the speed is a squared sine, so the jump at a
/// corner moves from the first derivative to the third, and the error falls as the cube of the degree.
class CornerPace {
 public:
  /// `corners` are increasing arc lengths.
  CornerPace(std::vector<double> corners, double length, double tolerance)
      : lengths_(std::move(corners)),
        total_(length),
        crawl_(std::min(1.0, std::ssize(lengths_) * std::pow(tolerance / length, 2.0 / 3))) {
    lengths_.push_back(lengths_.front() + length);
    // The cube root makes the jumps at both ends of short and long sides alike.
    for (size_t i = 1; i < lengths_.size(); ++i) {
      times_.push_back(times_.back() + std::cbrt(lengths_[i] - lengths_[i - 1]));
    }
    const double whole = times_.back();
    for (double& time : times_) time *= two_pi / whole;
    if (lengths_.front() > 0) start_ = time_at(length);
  }

  double length_at(double t) const {
    const double length = after_first_corner(wrapped(t + start_));
    return length < total_ ? length : length - total_;
  }

 private:
  double after_first_corner(double time) const {
    const Index i = std::upper_bound(times_.begin(), times_.end() - 1, time) - times_.begin() - 1;
    const double x = (time - times_[i]) / (times_[i + 1] - times_[i]);
    return std::lerp(lengths_[i], lengths_[i + 1], x - (1 - crawl_) * std::sin(two_pi * x) / two_pi);
  }

  double time_at(double length) const {
    Interval bracket{0, two_pi};
    for (int step = 0; step < 55; ++step) {
      const double middle = (bracket.low + bracket.high) / 2;
      (after_first_corner(middle) < length ? bracket.low : bracket.high) = middle;
    }
    return bracket.low;
  }

  std::vector<double> lengths_;
  std::vector<double> times_{0};
  double total_;
  double crawl_;  ///< the share of the mean speed left at a corner; at a full stop the series could loop
  double start_ = 0;
};

/// The tolerance, once the pieces are known to meet well within it.
double tolerance_for_chain(const PieceChain& chain, std::optional<double> tolerance) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  if (chain.size() == 0) fail("the curve has no length");
  Points probes(16 * chain.size(), 3);
  for (Index i = 0; i < probes.rows(); ++i) probes.row(i) = chain.point(i / 16.0);
  constexpr double usual_share = 1e-6;  // of the size; finer ones take a very high degree at a corner
  double goal = tolerance.value_or(usual_share * scale_of_samples(probes).size);
  for (Index i = 0; i < chain.size(); ++i) {
    const Vector start = chain.pieces[i].point(0);
    const double gap = (start - chain.before(i).point(1)).norm();
    if (!tolerance && gap <= chain.slack) goal = std::max(goal, 2 * gap);
    if (2 * gap <= goal) continue;
    fail(
        "the curve is not closed: there is a gap of {:.3g} at {}; close it, or give a tolerance of twice "
        "that",
        gap, point_text(start));
  }
  return goal;
}

/// One curve's own parameter may serve better than arc length: an ellipse then has degree 1.
std::optional<Resolved> in_own_parameter(const PieceChain& chain, double tolerance) {
  if (!chain.whole) return std::nullopt;
  auto outcome = try_resolving(at_each_parameter([&](double t) { return chain.whole(wrapped(t) / two_pi); }),
                               tolerance, "the curve");
  if (auto* result = std::get_if<Resolved>(&outcome)) return std::move(*result);
  return std::nullopt;
}

/// The contour must outlive it.
SmoothPiece piece_of_contour(const Segment& segment, const Plane& frame, Interval range) {
  return {[&segment, &frame, range](double share) {
            return point_from(frame, segment.at(std::lerp(range.low, range.high, share)));
          },
          [&segment, &frame, range](double share) {
            const Vector velocity = segment.at(std::lerp(range.low, range.high, share), 1);
            return direction_from(frame, (range.high - range.low) * velocity);
          }};
}

}  // namespace

Fitted<TrigCurve> fit_chain(const PieceChain& chain, std::optional<double> tolerance) {
  const double goal = tolerance_for_chain(chain, tolerance);
  const LengthTable table(
      [&](const Values& t) { return Values(t.unaryExpr([&](double x) { return chain.speed(x); })); },
      Values::LinSpaced(chain.size() + 1, 0, static_cast<double>(chain.size())));
  std::vector<double> corners;
  for (const Index i : corners_of_chain(chain, goal))
    corners.push_back(i == 0 ? 0 : table.length_at(static_cast<double>(i)));
  std::optional<CornerPace> pace;
  if (!corners.empty()) pace.emplace(corners, table.total(), goal);
  const auto point_at = [&](double t) {
    return chain.point(table.parameter_at(pace ? pace->length_at(t) : t / two_pi * table.total()));
  };

  std::optional<Resolved> best = pace ? std::nullopt : in_own_parameter(chain, goal);
  const auto outcome =
      try_resolving(at_each_parameter([&](double t) { return point_at(wrapped(t)); }), goal, "the curve");
  if (const auto* paced = std::get_if<Resolved>(&outcome)) {
    if (!best || paced->coefficients.rows() < best->coefficients.rows()) best = *paced;
  }
  if (!best) {
    const auto& missed = std::get<Shortfall>(outcome);
    fail_short("the curve", "the corner or joint at " + point_text(point_at(missed.parameter)), goal, missed);
  }
  return {curve_of_series(best->coefficients), best->deviation};
}

}  // namespace detail

Fitted<TrigCurve> smoothed(const Contour& contour, std::optional<double> tolerance) {
  const std::vector<detail::Segment>& segments = detail::segments_of(contour);
  detail::PieceChain chain;
  for (const detail::Segment& segment : segments) {
    const Values ends = segment.panels();
    for (Eigen::Index i = 0; i + 1 < ends.size(); ++i)
      chain.pieces.push_back(detail::piece_of_contour(segment, contour.frame(), {ends[i], ends[i + 1]}));
  }
  if (segments.size() == 1)
    chain.whole = detail::piece_of_contour(segments[0], contour.frame(), {0, 1}).point;
  constexpr double usual_share = 1e-4;  // of the size: no eye sees it, and corners keep a moderate degree
  return detail::fit_chain(chain, tolerance ? *tolerance : usual_share * contour.bounding_box().diagonal());
}

}  // namespace epicycle
