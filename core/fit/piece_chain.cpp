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

/// Of a piece, which may stand still at its very end.
constexpr double end_inset = 1e-6;

/// The pieces that start at a corner. A slighter kink costs less than slowing down for it would.
std::vector<Index> corners_of_chain(const PieceChain& chain, double tolerance) {
  constexpr double slight = 2e-3;       // radians
  constexpr double widest_facet = 0.3;  // radians
  std::vector<Index> corners;
  for (Index i = 0; i < chain.size(); ++i) {
    const Vector arriving = chain.before(i).velocity(1 - end_inset).normalized();
    const double kink = (chain.pieces[i].velocity(end_inset).normalized() - arriving).norm();
    // Facets that stand for a curve: an arc through their joint would stay within the tolerance of both.
    const double side = std::max(chain.before(i).velocity(0.5).norm(), chain.pieces[i].velocity(0.5).norm());
    const bool facet = kink < widest_facet && kink * side / 8 < tolerance;
    if (kink > slight && !facet) corners.push_back(i);
  }
  return corners;
}

/// The arc lengths of bends so tight that they cost as much as corners, such as small fillets.
std::vector<double> tight_bends_of(const PieceChain& chain, const LengthTable& table) {
  constexpr int steps = 8;              // in each piece
  constexpr double tight_share = 0.02;  // of the length, as a radius
  constexpr double least_turn = 0.5;    // radians
  std::vector<double> bends;
  double turn = 0;
  double moment = 0;
  const auto end_bend = [&] {
    if (turn > least_turn) bends.push_back(moment / turn);
    turn = moment = 0;
  };
  for (Index k = 0; k < steps * chain.size(); ++k) {
    const auto heading = [&](Index step) {
      const double share = std::clamp(static_cast<double>(step) / steps, end_inset, 1 - end_inset);
      return chain.pieces[k / steps].velocity(share).normalized();
    };
    const double change = (heading(k % steps + 1) - heading(k % steps)).norm();
    const double from = table.length_at(static_cast<double>(k) / steps);
    const double to = table.length_at(static_cast<double>(k + 1) / steps);
    if (to - from > change * tight_share * table.total()) {
      end_bend();
      continue;
    }
    turn += change;
    moment += change * (from + to) / 2;
  }
  end_bend();
  return bends;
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

  double parameter_at(double length) const {
    return wrapped(time_at(length < lengths_.front() ? length + total_ : length) - start_);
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

double length_before_piece(const LengthTable& table, Index i) {
  return i == 0 ? 0 : table.length_at(static_cast<double>(i));
}

/// The chain over one turn, slowing down at each of some arc lengths.
class PacedChain {
 public:
  PacedChain(const PieceChain& chain, const LengthTable& table, const std::vector<double>& stops,
             double tolerance)
      : chain_(chain), table_(table) {
    if (!stops.empty()) pace_.emplace(stops, table.total(), tolerance);
  }

  Vector point(double t) const {
    return chain_.point(table_.parameter_at(pace_ ? pace_->length_at(t) : t / two_pi * table_.total()));
  }

  /// The error peaks sharply at the joints, which lie between the samples, so it is checked there too.
  std::variant<Resolved, Shortfall> resolved_within(double tolerance) const {
    const PeriodicFunction points = at_each_parameter([&](double t) { return point(wrapped(t)); });
    Values joints(chain_.size());
    for (Index i = 0; i < joints.size(); ++i) {
      const double length = length_before_piece(table_, i);
      joints[i] = pace_ ? pace_->parameter_at(length) : two_pi * length / table_.total();
    }
    for (double sampled = tolerance;;) {
      auto outcome = try_resolving(points, sampled, "the curve");
      auto* found = std::get_if<Resolved>(&outcome);
      if (found == nullptr) {
        double& offer = std::get<Shortfall>(outcome).reachable;
        if (sampled < tolerance) offer = rounded_up_for_message(offer * tolerance / sampled);
        return outcome;
      }
      const Points misses = curve_of_series(found->coefficients).evaluate(joints) - points(joints);
      found->deviation = std::max(found->deviation, misses.rowwise().norm().maxCoeff());
      if (found->deviation <= tolerance) return outcome;
      constexpr double least_step = 0.9;
      sampled *= std::min(least_step, tolerance / found->deviation);
    }
  }

 private:
  const PieceChain& chain_;
  const LengthTable& table_;
  std::optional<CornerPace> pace_;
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
  for (const Index i : corners_of_chain(chain, goal)) corners.push_back(length_before_piece(table, i));

  std::optional<Resolved> best = corners.empty() ? in_own_parameter(chain, goal) : std::nullopt;
  const auto keep_if_lower = [&](const std::variant<Resolved, Shortfall>& outcome) {
    const auto* paced = std::get_if<Resolved>(&outcome);
    if (paced != nullptr && (!best || paced->coefficients.rows() < best->coefficients.rows())) best = *paced;
  };
  const PacedChain at_corners(chain, table, corners, goal);
  const auto outcome = at_corners.resolved_within(goal);
  keep_if_lower(outcome);
  if (std::vector<double> stops = tight_bends_of(chain, table); !stops.empty()) {
    stops.insert(stops.end(), corners.begin(), corners.end());
    std::ranges::sort(stops);
    keep_if_lower(PacedChain(chain, table, stops, goal).resolved_within(goal));
  }
  if (!best) {
    const auto& missed = std::get<Shortfall>(outcome);
    fail_short("the curve", "the corner or joint at " + point_text(at_corners.point(missed.parameter)), goal,
               missed);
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
