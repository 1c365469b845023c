#include <algorithm>
#include <cmath>

#include "fit/fit_methods.hpp"
#include "fit/fit_normal_equations.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::point_fit {
namespace {

// The tunings here are choices, not derivations. Each says what it trades. None decides whether a result is
// right, since every attempt is measured afterwards.

/// Against 1 for a point: enough to hold the curve in a gap, and too little to pull it off the points.
constexpr double guide_weight = 1e-2;
/// For each radian of the top harmonic, so over four to a wave.
constexpr double guide_density = 0.7;
/// A rise of 1% in the mean square speed must buy this many percent of the energy. Without it the
/// parameters bunch, and the curve kinks between the points.
constexpr double steadiness = 3;
/// Shares of the mean speed. Only a start may be slower than the first, as at a trailing edge.
constexpr double slow = 0.1;
constexpr double cusp = 0.01;

/// What the curve is drawn to: the points, and after them guides in the gaps that it could swing in.
struct Targets {
  std::vector<Vector> places;
  Values parameters;
  Values weights;
  Values slack;  ///< the distance that counts for nothing against a tolerance
};

/// `widest` is the longest step in the parameter that needs no guide.
Targets targets_of(const Outline& outline, const Values& t, Index degree, double widest) {
  std::vector<Vector> places;
  for (Index i = 0; i < outline.count(); ++i) places.push_back(outline.side(i).start);
  std::vector<double> parameters(t.begin(), t.end());
  std::vector<double> slack(t.size(), 0.0);
  for (Index i = 0; i < outline.count(); ++i) {
    const double step = step_after(t, i);
    if (step <= widest) continue;
    const int pieces = 2 + static_cast<int>(guide_density * step * degree);
    for (int k = 1; k < pieces; ++k) {
      const Side& side = outline.side(i);
      places.push_back(side.guess(1.0 * k / pieces));
      parameters.push_back(t[i] + step * k / pieces);
      slack.push_back(std::max(0.0, side.bulge - side.distance(places.back())));
    }
  }
  Values weights = Values::Constant(std::ssize(places), guide_weight);
  weights.head(t.size()).setOnes();
  return {places, to_values(parameters), weights, to_values(slack)};
}

/// A curve, with the targets' feet on it.
struct Iterate {
  Matrix series;
  Tabulated curve;
  Values parameters;
  Values distances;
  Swing swing;
  double farthest = 0;  ///< of the points
  Index farthest_point = 0;

  Iterate(const Outline& outline, const Targets& targets, Matrix coefficients, const Values& start)
      : series(std::move(coefficients)), curve(series), parameters(start.size()), distances(start.size()) {
    for (Index i = 0; i < start.size(); ++i) {
      const Foot foot = curve.foot(targets.places[i], start[i]);
      parameters[i] = foot.parameter;
      distances[i] = foot.distance;
    }
    swing = outline.swing(curve, parameters.head(outline.count()));
    farthest = distances.head(outline.count()).maxCoeff(&farthest_point);
  }

  double energy(const Targets& targets) const { return targets.weights.dot(distances.cwiseAbs2()); }
  double meets() const { return std::max(farthest, swing.excess); }
};

/// Linear least squares, at the targets' first parameters.
Iterate first_iterate(const Outline& outline, const Targets& targets, Index degree) {
  Springs springs(targets.parameters);
  for (Index i = 0; i < targets.parameters.size(); ++i) {
    springs.set(i, targets.weights[i], targets.places[i], Vector::Zero(), 1);
  }
  return {outline, targets, displacement(Matrix::Zero(2 * degree + 1, 3), springs, 0, 0), targets.parameters};
}

/// Damped Newton steps on the squared distances (Wang, Pottmann and Liu, ACM Transactions on
/// Graphics 25, 2006), from the best of three spacings of the parameters.
class Descent {
 public:
  Descent(const Outline& outline, Index degree, double widest)
      : outline_(outline),
        targets_(targets_of(outline, outline.parameters(1), degree, widest)),
        now_(first_iterate(outline, targets_, degree)) {
    for (const double power : {0.5, 0.0}) {
      Targets targets = targets_of(outline, outline.parameters(power), degree, widest);
      Iterate start = first_iterate(outline, targets, degree);
      // Chord length gives the steadiest speed, so another must be clearly better.
      constexpr double clearly_better = 0.7;
      if (start.meets() >= clearly_better * now_.meets() || start.curve.slowest() < cusp) continue;
      targets_ = std::move(targets);
      now_ = std::move(start);
    }
  }

  const Iterate& now() const { return now_; }
  Trace trace() const { return {now_.series, now_.parameters.head(outline_.count())}; }
  double energy() const { return now_.energy(targets_); }

  /// Returns false if no step lowers the energy without a swing.
  bool step(double least_damping) {
    while (damping_ < most_damping && now_.farthest > storage_noise) {
      const double tension = tension_now();
      const auto cost = [&](const Iterate& iterate) {
        return iterate.energy(targets_) + tension * mean_square_speed(iterate.series);
      };
      const Matrix change =
          displacement(now_.series, springs(), normal_damping * damping_ * targets_.weights.sum(), tension);
      Iterate next(outline_, targets_, now_.series + change, now_.parameters);
      if (cost(next) < cost(now_) && stays_fair(next)) {
        now_ = std::move(next);
        damping_ = std::max(damping_ / damping_relief, least_damping);
        return true;
      }
      damping_ *= damping_rise;
      if (next.curve.slowest() < slow) steadiness_ *= 2;
    }
    damping_ = damping_after_stall;
    return false;
  }

  /// Moves weight to the farthest targets, which leads from least squares towards the least maximum.
  void reweight() {
    const Values misses = (now_.distances - targets_.slack).cwiseMax(0);
    const double largest = misses.maxCoeff();
    if (largest <= 0) return;
    for (Index i = 0; i < misses.size(); ++i) {
      const auto [decay, least] = i < outline_.count() ? point_fading : guide_fading;
      const double growth = decay + worst_growth * std::pow(misses[i] / largest, 2);
      targets_.weights[i] = std::clamp(targets_.weights[i] * growth, least, most_weight);
    }
  }

 private:
  // Levenberg and Marquardt's rule, on the stiffness along the curve. It rises faster than it falls, since a
  // failed step is wasted. At the most, a step is too short to matter.
  static constexpr double first_damping = 0.1;
  static constexpr double damping_after_stall = 2;
  static constexpr double most_damping = 100;
  static constexpr double damping_rise = 8;
  static constexpr double damping_relief = 4;
  /// The share of it that acts in every direction, and keeps the system definite in a gap.
  static constexpr double normal_damping = 0.01;

  // Faster reweighting nears the least maximum sooner, but overshoots. A guide that is met may fade away,
  // while a point always keeps a say. The limits keep the system well conditioned.
  struct Fading {
    double decay;
    double least;
  };
  static constexpr Fading point_fading{0.7, 0.1};
  static constexpr Fading guide_fading{0.5, 1e-6};
  static constexpr double worst_growth = 1.8;
  static constexpr double most_weight = 1e3;

  /// In proportion to the energy, so that points which a curve can meet exactly are met exactly.
  double tension_now() const {
    constexpr double most_shrinkage = 0.02;  // of a rough fit's distance from the points
    return std::min(steadiness_ * energy() / mean_square_speed(now_.series),
                    most_shrinkage * std::sqrt(energy() * targets_.weights.sum()));
  }

  bool stays_fair(const Iterate& next) const {
    const double slowest = now_.curve.slowest();
    return next.swing.excess <= std::max(now_.swing.excess, 2 * next.farthest) &&
           next.curve.slowest() >= (slowest >= slow ? slow : std::min(slowest, cusp));
  }

  Springs springs() const {
    Springs springs(now_.parameters);
    for (Index i = 0; i < now_.parameters.size(); ++i) {
      const Jet jet = now_.curve.jet(now_.parameters[i]);
      const Vector stretch = targets_.places[i] - jet.point;
      // Sliding along the curve is free, except on the outside of a bend.
      const double outside = std::max(0.0, -stretch.dot(jet.acceleration));
      const double along = outside > 0 ? outside / (outside + jet.velocity.squaredNorm()) : 0;
      springs.set(i, targets_.weights[i], stretch, jet.velocity.normalized(), along + damping_);
    }
    return springs;
  }

  const Outline& outline_;
  Targets targets_;
  Iterate now_;
  double damping_ = first_damping;
  double steadiness_ = steadiness;
};

/// The series of which the points are even samples, if they are. Guides would pull a fit off it.
std::optional<Attempt> even_series(const Outline& outline, Index degree) {
  if (2 * degree + 2 >= outline.count()) return std::nullopt;
  const Matrix series = with_degree(analyse(outline.points()), degree);
  const double miss = (synthesise(series, outline.count()) - outline.points()).rowwise().norm().maxCoeff();
  constexpr double printed = 1e-9;  // samples written with ten digits
  if (miss > printed || outline.false_crossing(series)) return std::nullopt;
  return Attempt{{series, outline.parameters(0)}, miss, 0};
}

}  // namespace

Outcome least_squares(const Outline& outline, Index degree) {
  if (const auto even = even_series(outline, degree)) return even->trace;
  // With no step over π/degree the points alone hold the curve (Gröchenig, 1993).
  Descent descent(outline, degree, 3.14 / degree);
  std::vector<Trace> history{descent.trace()};
  // Each round costs as much as the first, so the descent ends when one gains under 2%.
  constexpr int least_rounds = 3;
  constexpr int most_rounds = 40;
  constexpr double stagnant = 0.98;
  constexpr double least_damping = 1e-6;  // small, as the energy stays the same from step to step
  for (int round = 0; round < most_rounds; ++round) {
    const double before = descent.energy();
    if (!descent.step(least_damping)) break;
    history.push_back(descent.trace());
    if (round >= least_rounds && descent.energy() > stagnant * before) break;
  }
  Index crossing = 0;
  for (; !history.empty(); history.pop_back()) {
    const auto place = outline.false_crossing(history.back().series);
    if (!place) return history.back();
    crossing = *place;
  }
  return crossing;
}

Attempt closest_at_degree(const Outline& outline, Index degree, double tolerance) {
  if (const auto even = even_series(outline, degree); even && even->meets <= tolerance) return *even;
  // The tolerance holds between the points too, so guides stand closer than least squares needs them.
  constexpr double widest_gap = 1.2;
  // Giving up early only costs a higher degree; going on costs time at every degree that fails.
  constexpr int rounds = 24;
  constexpr int plain_rounds = 2;      // before reweighting, while the feet still move far
  constexpr int trial_rounds = 5;      // before the rate is trusted
  constexpr double hoped_gain = 1.15;  // for each round left, even if the last gained less
  constexpr Index dear_degree = 256;
  constexpr double far_off = 20;          // tolerances, which steps at a dear degree will not make up
  constexpr double least_damping = 1e-4;  // larger than above, as reweighting changes the energy
  Descent descent(outline, degree, widest_gap / degree);
  Attempt best;
  for (int round = 0, stalls = 0; round <= rounds; ++round) {
    const Iterate& now = descent.now();
    if (now.meets() < best.meets) {
      if (const auto crossing = outline.false_crossing(now.series)) {
        best.worst_point = *crossing;
      } else {
        best = {descent.trace(), now.meets(),
                now.farthest > now.swing.excess ? now.farthest_point : now.swing.side};
      }
    }
    if (best.meets <= tolerance || round == rounds) break;
    const double before = now.meets();
    if (degree >= dear_degree && before > far_off * tolerance) break;
    if (round >= plain_rounds) descent.reweight();
    if (!descent.step(least_damping) && ++stalls == 2) break;
    const double gain = std::max(before / descent.now().meets(), hoped_gain);
    if (round >= trial_rounds && before > tolerance * std::pow(gain, rounds - round)) break;
  }
  return best;
}

}  // namespace epicycle::detail::point_fit
