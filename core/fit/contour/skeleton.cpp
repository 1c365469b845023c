#include <algorithm>
#include <functional>

#include "fit/contour/stretches.hpp"
#include "forms/polyline.hpp"
#include "numeric/cyclic_band.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::contour_fit {
namespace {

/// In radians. The fit gets far below it, or else has no tangent solution.
constexpr double greatest_kink = 1e-6;

double distance_to_round(const Segment& segment, const Vector& point) {
  if (segment.is_line()) return distance_to_chord(point, segment.start(), segment.end());
  const bool past_start = (point - segment.start()).dot(segment.heading(0)) >= 0;
  const bool before_end = (point - segment.end()).dot(segment.heading(1)) <= 0;
  if (std::abs(segment.angle()) > pi ? past_start || before_end : past_start && before_end)
    return std::abs(Round::through(segment.start(), segment.end(), segment.angle()).distance(point));
  return std::min((point - segment.start()).norm(), (point - segment.end()).norm());
}

/// Moves the joints and bends the arcs of a chain by Gauss-Newton steps. Each piece has three unknowns: x and
/// y of its start, and its angle times its length. Tangency is held by an augmented Lagrangian.
class TangentChain {
 public:
  TangentChain(const Ring& ring, const std::vector<Stretch>& stretches, bool corners_move)
      : ring_(ring),
        stretches_(stretches),
        count_(std::ssize(stretches)),
        unknowns_(3 * count_),
        free_(3 * count_),
        lengths_(count_),
        shifts_(Values::Zero(count_)) {
    for (Index k = 0; k < count_; ++k) {
      const auto [kind, run, tangent] = stretch(k);
      lengths_[k] = ring.length(run);
      const Vector& middle = ring[(run.first + run.last) / 2];
      const double angle = kind == Stretch::Kind::arc
                               ? 2 * turn_between(middle - ring[run.first], ring[run.last] - middle)
                               : 0;
      unknowns_.segment(3 * k, 3) << ring[run.first].head(2), angle * lengths_[k];
      const bool confirmed = has_inner_points(k) || has_inner_points(k - 1);
      free_[3 * k] = free_[3 * k + 1] = confirmed && (tangent || corners_move);
      free_[3 * k + 2] = kind == Stretch::Kind::arc;
    }
    constexpr int most_steps = 40;
    for (int round = 0; round < most_steps && step() > rounding_noise * lengths_.sum(); ++round) {
    }
  }

  Segment segment(Index k) const {
    return {joint(k), joint(k + 1), unknowns_[3 * at(k) + 2] / lengths_[at(k)]};
  }

  /// The farthest of its points; infinite if the piece is not what it should be.
  double miss(Index k) const {
    if (stretch(k).is_spline()) return 0;
    const Segment own = segment(k);
    if (!(std::abs(own.angle()) < two_pi)) return infinity;
    for (const Index end : {k, k + 1}) {
      const double moved = (joint(end) - ring_[stretch(end).run.first]).norm();
      if (!(moved < std::min(lengths_[at(end)], lengths_[at(end - 1)]) / 2)) return infinity;
      if (is_held_tangent(end) && !(std::abs(kink(end)) < greatest_kink)) return infinity;
    }
    double worst = std::max(overshoot(k), overshoot(k + 1));
    for (Index i = stretch(k).run.first; i <= stretch(k).run.last; ++i) {
      double distance = distance_to_round(own, ring_[i]);
      for (const Index other : {k - 1, k + 1}) {
        if (distance > worst && !stretch(other).is_spline())
          distance = std::min(distance, distance_to_round(segment(other), ring_[i]));
      }
      worst = std::max(worst, distance);
    }
    return worst;
  }

 private:
  Index at(Index k) const { return (k + count_) % count_; }
  const Stretch& stretch(Index k) const { return stretches_[at(k)]; }
  Vector joint(Index k) const { return {unknowns_[3 * at(k)], unknowns_[3 * at(k) + 1], 0}; }
  bool has_inner_points(Index k) const {
    return !stretch(k).is_spline() && stretch(k).kind != Stretch::Kind::chord;
  }
  bool is_held_tangent(Index k) const {
    return stretch(k).tangent && !stretch(k).is_spline() && !stretch(k - 1).is_spline();
  }
  double kink(Index k) const { return turn_between(segment(k - 1).heading(1), segment(k).heading(0)); }

  /// How far a corner has left the polygon of the points. At a sharp tip that can be far, with no point
  /// missed.
  double overshoot(Index k) const {
    if (stretch(k).tangent) return 0;
    double least = infinity;
    const Run run = stretch(k).run;
    for (Index i = run.first - stretch(k - 1).run.steps(); i < run.last; ++i)
      least = std::min(least, distance_to_chord(joint(k), ring_[i], ring_[i + 1]));
    return least;
  }

  /// The points that lie abreast of a piece, now that its tangent joints have moved.
  Run own_points(Index k) const {
    const auto first_past = [&](Index end, Index i) {
      const Vector heading = segment(end).heading(0);
      const auto past = [&](Index j) { return (ring_[j] - joint(end)).dot(heading) >= 0; };
      const Run within{i - stretch(end - 1).run.steps() / 2, i + (stretch(end).run.steps() + 1) / 2};
      while (i < within.last && !past(i)) ++i;
      while (i > within.first && past(i - 1)) --i;
      return i;
    };
    const Run run = stretch(k).run;
    return {is_held_tangent(k) ? first_past(k, run.first) : run.first,
            is_held_tangent(k + 1) ? first_past(k + 1, run.last) - 1 : run.last};
  }

  /// Adds residuals that depend on the pieces from `first` to `last`.
  void add(Index first, Index last, const std::function<Values()>& residuals, CyclicBand& normal,
           Values& right) {
    std::vector<Index> columns;
    for (Index j = 3 * first; j < 3 * last + 5; ++j) {
      const Index column = (j + 3 * count_) % (3 * count_);
      if (free_[column] && std::ranges::count(columns, column) == 0) columns.push_back(column);
    }
    constexpr double nudge = 1e-5;  // of a length: about the cube root of ε, as central differences want
    const double step = nudge * std::min(lengths_[at(first)], lengths_[at(last)]);
    const Values here = residuals();
    Matrix slopes(here.size(), columns.size());
    for (Index c = 0; c < slopes.cols(); ++c) {
      double& unknown = unknowns_[columns[c]];
      const double kept = std::exchange(unknown, unknown + step);
      const Values ahead = residuals();
      unknown = kept - step;
      slopes.col(c) = (ahead - residuals()) / (2 * step);
      unknown = kept;
      right[columns[c]] -= slopes.col(c).dot(here);
    }
    for (Index a = 0; a < slopes.cols(); ++a) {
      for (Index b = 0; b < slopes.cols(); ++b)
        normal.add(columns[a], columns[b], slopes.col(a).dot(slopes.col(b)));
    }
  }

  /// Gives the largest change.
  double step() {
    constexpr Index band = 7;           // a joint ties together two pieces and the start of a third
    constexpr Index most_points = 256;  // of one piece; all are checked afterwards
    constexpr double stiffness = 300;   // of a joint, against points that lie a piece's length from it
    constexpr double damping = 1e-4;    // keeps a joint in its place where it could slide freely
    CyclicBand normal(3 * count_, band);
    Values right = Values::Zero(3 * count_);
    for (Index j = 0; j < 3 * count_; ++j) normal.add(j, j, damping);
    for (Index k = 0; k < count_; ++k) {
      if (stretch(k).is_spline()) continue;
      const Run run = own_points(k);
      const Index points = std::clamp<Index>(run.steps() + 1, 0, most_points);
      const auto distances = [&] {
        const Segment own = segment(k);
        const Round round = Round::through(own.start(), own.end(), own.angle());
        Values found(points);
        for (Index i = 0; i < points; ++i)
          found[i] = round.distance(ring_[run.first + run.steps() * i / std::max<Index>(points - 1, 1)]);
        return found;
      };
      add(k, k, distances, normal, right);
      if (!is_held_tangent(k)) continue;
      const double weight = stiffness * std::min(lengths_[k], lengths_[at(k - 1)]);
      add(
          k - 1, k, [&]() -> Values { return Values::Constant(1, weight * (kink(k) + shifts_[k])); }, normal,
          right);
    }
    if (!normal.factorise()) return 0;
    const Values change = normal.solve(right);
    if (!change.allFinite()) return 0;
    unknowns_ += change;
    // Only once the steps are small does a kink show what the points pull against.
    constexpr double settled = 1e-4;
    for (Index k = 0; k < count_; ++k) {
      if (is_held_tangent(k) && std::abs(kink(k)) < settled) shifts_[k] += kink(k);
    }
    return change.cwiseAbs().maxCoeff();
  }

  const Ring& ring_;
  const std::vector<Stretch>& stretches_;
  Index count_;
  Values unknowns_;
  std::vector<bool> free_;
  Values lengths_;
  Values shifts_;
};

/// Makes a spline of each piece that misses by more than its neighbours do, or of the neighbours that pull a
/// chord from its place.
void give_up_worst(std::vector<Stretch>& stretches, const Values& misses, double tolerance) {
  const Index count = misses.size();
  bool beside_spline = false;
  for (Index k = 0; k < count; ++k) {
    const Index before = (k + count - 1) % count;
    const Index after = (k + 1) % count;
    const auto outdone_by = [&](Index other) {
      return stretches[other].kind != Stretch::Kind::chord && misses[other] > misses[k];
    };
    if (std::exchange(beside_spline, false) || misses[k] <= tolerance || outdone_by(before) ||
        outdone_by(after))
      continue;
    beside_spline = true;
    if (stretches[k].kind != Stretch::Kind::chord) {
      stretches[k].kind = Stretch::Kind::spline;
      continue;
    }
    for (const auto& [other, joint] : {std::pair(before, k), std::pair(after, after)}) {
      if (stretches[other].kind == Stretch::Kind::chord) {
        stretches[joint].tangent = false;
      } else if (stretches[joint].tangent || misses[other] <= tolerance) {
        stretches[other].kind = Stretch::Kind::spline;
      }
    }
  }
}

/// Two splines that are tangent are one.
void join_splines(std::vector<Stretch>& stretches) {
  for (std::size_t k = stretches.size(); k-- > 0 && stretches.size() > 1;) {
    Stretch& before = stretches[(k + stretches.size() - 1) % stretches.size()];
    if (!stretches[k].tangent || !stretches[k].is_spline() || !before.is_spline()) continue;
    before.run.last += stretches[k].run.steps();
    stretches.erase(stretches.begin() + static_cast<Index>(k));
  }
}

}  // namespace

Skeleton skeleton_of(const Ring& ring, std::vector<Stretch> stretches, double tolerance) {
  constexpr int most_rounds = 20;  // each gives up pieces all round the ring; then all the rest go
  for (int round = 0;; ++round) {
    join_splines(stretches);
    Values misses(stretches.size());
    // A corner stays on its point, unless the points are too noisy for that.
    for (const bool corners_move : {false, true}) {
      const TangentChain chain(ring, stretches, corners_move);
      for (Index k = 0; k < misses.size(); ++k) misses[k] = chain.miss(k);
      if (misses.maxCoeff() > tolerance) continue;
      Skeleton skeleton{stretches, {}, misses.maxCoeff()};
      for (Index k = 0; k < misses.size(); ++k) skeleton.segments.push_back(chain.segment(k));
      return skeleton;
    }
    give_up_worst(stretches, misses, tolerance);
    if (round < most_rounds) continue;
    for (Stretch& each : stretches) each.kind = Stretch::Kind::spline;
  }
}

}  // namespace epicycle::detail::contour_fit
