#include "fit/contour/smooth_piece.hpp"

#include <algorithm>

#include "fit/point_outline.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::contour_fit {
namespace {

using point_fit::Side;

/// With the tangents of the circles through each three points.
std::vector<Side> sides_of_run(const Ring& ring, Run run, const SplineEnds& ends) {
  std::vector<Side> sides;
  for (Index i = run.first; i < run.last; ++i) {
    const Vector& start = i == run.first ? ends.start : ring[i];
    const Vector& end = i + 1 == run.last ? ends.end : ring[i + 1];
    sides.push_back({start, end, (end - start).normalized(), (end - start).normalized()});
  }
  for (std::size_t i = 1; i < sides.size(); ++i)
    sides[i - 1].arriving = sides[i].leaving = tangent_between(sides[i - 1], sides[i]);
  const auto mirrored = [](const Side& side, const Vector& tangent) -> Vector {
    const Vector chord = (side.end - side.start).normalized();
    return 2 * tangent.dot(chord) * chord - tangent;
  };
  sides.back().arriving = ends.arriving.value_or(sides.back().arriving);
  sides.front().leaving = ends.leaving.value_or(mirrored(sides.front(), sides.front().arriving));
  if (!ends.arriving) sides.back().arriving = mirrored(sides.back(), sides.back().leaving);
  for (Side& side : sides) side.allow_bulge();
  return sides;
}

/// Least squares, in which the points slide along the spline (Hoschek 1988), and the worst spans are halved.
class PieceFit {
 public:
  /// The parameter's steps start in proportion to this power of the sides' lengths.
  PieceFit(const std::vector<Side>& sides, const SplineEnds& ends, double power)
      : sides_(sides), ends_(ends), t_{0}, axis_(bezier_axis(3)) {
    for (const Side& side : sides) t_.push_back(t_.back() + std::pow(side.length(), power));
    for (double& t : t_) t /= t_.back();
  }

  std::optional<Fitted<Segment>> within(double tolerance, bool sliding) {
    constexpr int most_rounds = 150;
    const int slides = sliding ? 4 : 1;
    std::optional<Fitted<Segment>> best;
    for (int round = 0; round < most_rounds && axis_.knots.size() < 4 * std::ssize(t_) + 16; ++round) {
      std::optional<Segment> spline;
      for (int slide = 0; slide < slides; ++slide) {
        spline = least_squares_spline(axis_, samples(), ends_);
        if (!spline) return best;
        if (sliding) slide_points(*spline);
      }
      const auto [misses, deviation] = misses_by_span(*spline);
      const double worst = std::ranges::max(misses);
      if (worst <= tolerance) return Fitted<Segment>{*spline, deviation};
      if (!best || worst < best->deviation) best = {*spline, worst};
      std::vector<bool> marked(misses.size());
      for (std::size_t i = 0; i < misses.size(); ++i) {
        const auto knot = static_cast<Index>(i);
        marked[i] = misses[i] > std::max(tolerance, worst / 2) &&
                    axis_.knots[knot + 1] - axis_.knots[knot] > half_precision;
      }
      axis_ = with_spans_halved(axis_, marked);
    }
    return best;
  }

 private:
  /// The points, and light guides that hold the spline where points are few.
  std::vector<SplineSample> samples() const {
    constexpr int guides_in_a_span = 4;
    constexpr double guide_weight = 1e-3;
    std::vector<SplineSample> all;
    for (std::size_t i = 1; i < sides_.size(); ++i) all.push_back({t_[i], sides_[i].start});
    std::size_t side = 0;
    for (Index span = 1; span < axis_.knots.size(); ++span) {
      for (int k = 0; k < guides_in_a_span; ++k) {
        const double t = std::lerp(axis_.knots[span - 1], axis_.knots[span], (k + 0.5) / guides_in_a_span);
        while (t_[side + 1] <= t) ++side;
        all.push_back({t, sides_[side].guess((t - t_[side]) / (t_[side + 1] - t_[side])), guide_weight});
      }
    }
    return all;
  }

  void slide_points(const Segment& spline) {
    for (std::size_t i = 1; i < sides_.size(); ++i) {
      const Vector velocity = spline.at(t_[i], 1);
      const double step = (sides_[i].start - spline.at(t_[i])).dot(velocity) / velocity.squaredNorm();
      // A longer stride could take a point to another part of the spline.
      const double stride = std::max(std::abs(t_[i + 1] - t_[i]), std::abs(t_[i] - t_[i - 1])) / 2;
      if (std::isfinite(step)) t_[i] = std::clamp(t_[i] + std::clamp(step, -stride, stride), 0.0, 1.0);
    }
  }

  /// At the points and between them; and the largest at the points.
  std::pair<std::vector<double>, double> misses_by_span(const Segment& spline) const {
    std::vector<double> misses(axis_.knots.size() - 1);
    const auto note = [&](double t, double miss) {
      double& worst = misses[std::upper_bound(axis_.knots.begin() + 1, axis_.knots.end() - 1, t) -
                             axis_.knots.begin() - 1];
      worst = std::max(worst, miss);
    };
    constexpr int probes = 6;
    double deviation = 0;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const double miss = (spline.at(t_[i]) - sides_[i].start).norm();
      deviation = std::max(deviation, miss);
      note(t_[i], miss);
      for (int k = 1; k < probes; ++k) {
        const double t = std::lerp(t_[i], t_[i + 1], static_cast<double>(k) / probes);
        note(t, sides_[i].distance(spline.at(t)) - sides_[i].bulge);
      }
    }
    return {misses, deviation};
  }

  const std::vector<Side>& sides_;
  const SplineEnds& ends_;
  /// Of each point.
  std::vector<double> t_;
  SplineAxis axis_;
};

}  // namespace

Fitted<Segment> smooth_piece(const Ring& ring, Run run, const SplineEnds& ends, double tolerance) {
  const std::vector<Side> sides = sides_of_run(ring, run, ends);
  const auto cost = [&](const Fitted<Segment>& piece) {
    return std::pair(std::max(piece.deviation, tolerance), piece.form.panels().size());
  };
  Fitted<Segment> best{{ends.start, ends.end}, infinity};
  // Chord lengths suit an even bend, and their roots a tight one such as an airfoil's nose (Lee 1989).
  // Points that slide can jam at a sharp bend. Fixed ones take more knots, but always get there.
  for (const auto& [power, sliding] : {std::pair(0.5, true), {1.0, true}, {0.5, false}}) {
    if (!sliding && best.deviation <= tolerance) break;
    const auto piece = PieceFit(sides, ends, power).within(tolerance, sliding);
    if (piece && cost(*piece) < cost(best)) best = *piece;
  }
  return best;
}

}  // namespace epicycle::detail::contour_fit
