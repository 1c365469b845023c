#include <algorithm>
#include <array>

#include "fit/fit_polar.hpp"
#include "numeric/cyclic_band.hpp"
#include "numeric/fourier.hpp"

namespace epicycle::detail {
namespace {

/// A uniform periodic cubic spline that is pulled taut through gates, in units of the band. The gates are
/// springs that stiffen step by step, and Newton's method finds each equilibrium.
class TautSpline {
 public:
  TautSpline(const PolarProfile& profile, double band, Index count) : poles_(count) {
    const auto scaled = [&](double radius) { return (radius - profile.radii()[0]) / band; };
    gates_.reserve(profile.size() + count);
    for (Index i = 0; i < profile.size(); ++i) add_gate(profile.phases()[i], scaled(profile.radii()[i]), 1);
    const Values phases = uniform_angles(count);
    for (Index i = 0; i < count; ++i) {
      poles_[i] = scaled(profile.drawn_at(phases[i]));
      add_gate(phases[i], poles_[i], 1 + profile.leeway_at(phases[i]) / band);
    }
  }

  const Values& poles() const { return poles_; }

  bool pull_taut() {
    constexpr double softest = 1e-7;
    constexpr double stiffening = 5;
    constexpr int stages = 24;
    constexpr int most_steps = 40;
    constexpr double give = 0.01;  // how far a gate may yield in the end
    double stiffness = softest;
    for (int stage = 0; stage < stages; ++stage, stiffness *= stiffening) {
      for (int step = 0; step < most_steps && newton_step(stiffness) > give / 10;) ++step;
      if (overshoots(at_gates(poles_)).cwiseAbs().maxCoeff() <= give) return true;
    }
    return false;
  }

 private:
  struct Gate {
    Index first = 0;
    std::array<double, 4> weights{};
    double middle = 0;
    double half_width = 0;
  };

  Index pole(Index i) const { return (i + poles_.size()) % poles_.size(); }

  void add_gate(double phase, double middle, double half_width) {
    const double place = phase / two_pi * poles_.size();
    const double x = place - std::floor(place);
    const double y = 1 - x;
    gates_.push_back(
        {static_cast<Index>(place) - 1,
         {y * y * y / 6, 2.0 / 3 - x * x * (1 + y) / 2, 2.0 / 3 - y * y * (1 + x) / 2, x * x * x / 6},
         middle,
         half_width});
  }

  Values at_gates(const Values& poles) const {
    Values values = Values::Zero(std::ssize(gates_));
    for (Index i = 0; i < values.size(); ++i) {
      for (Index j = 0; j < 4; ++j) values[i] += gates_[i].weights[j] * poles[pole(gates_[i].first + j)];
    }
    return values;
  }

  Values overshoots(Values values) const {
    for (Index i = 0; i < values.size(); ++i) {
      const double off = values[i] - gates_[i].middle;
      values[i] = off - std::clamp(off, -gates_[i].half_width, gates_[i].half_width);
    }
    return values;
  }

  Values bends(const Values& poles) const {
    Values result(poles.size());
    for (Index i = 0; i < poles.size(); ++i)
      result[i] = poles[pole(i - 1)] - 2 * poles[i] + poles[pole(i + 1)];
    return result;
  }

  /// Empty if rounding has made the system singular.
  Values newton_direction(double stiffness) const {
    constexpr std::array<double, 5> bending{1, -4, 6 + 1e-11, -4,
                                            1};  // the excess holds a spline that no gate touches
    CyclicBand matrix(poles_.size(), 3);
    for (Index i = 0; i < poles_.size(); ++i) {
      for (Index j = 0; j < 5; ++j) matrix.add(i, pole(i + j - 2), bending[j]);
    }
    Values force = -bends(bends(poles_));
    const Values over = overshoots(at_gates(poles_));
    for (Index i = 0; i < over.size(); ++i) {
      const Gate& gate = gates_[i];
      for (Index j = 0; j < 4 && over[i] != 0; ++j) {
        const double pull = stiffness * gate.weights[j];
        force[pole(gate.first + j)] -= pull * over[i];
        for (Index k = 0; k < 4; ++k)
          matrix.add(pole(gate.first + j), pole(gate.first + k), pull * gate.weights[k]);
      }
    }
    return matrix.factorise() ? matrix.solve(force) : Values();
  }

  /// Goes as far as the energy falls. Returns the length of the whole step.
  double newton_step(double stiffness) {
    const Values direction = newton_direction(stiffness);
    if (direction.size() == 0) return 0;
    const Values values = at_gates(poles_);
    const Values change = at_gates(direction);
    const Values bend = bends(direction);
    const double start = bends(poles_).dot(bend);
    const double rate = bend.squaredNorm();
    const auto falls = [&](double share) {
      return start + share * rate + stiffness * overshoots(values + share * change).dot(change) < 0;
    };
    // A gate that the step only just enters must count in the next one, so the share errs on the far side.
    Interval share{0, 1};
    constexpr int halvings = 24;
    for (int i = 0; i < halvings; ++i) {
      const double middle = (share.low + share.high) / 2;
      (falls(middle) ? share.low : share.high) = middle;
    }
    poles_ += share.high * direction;
    return direction.cwiseAbs().maxCoeff();
  }

  Values poles_;
  std::vector<Gate> gates_{};
};

}  // namespace

std::optional<Values> taut_radius(const PolarProfile& profile, double band) {
  constexpr Index most_rows = 50'000;  // these take some seconds
  if (profile.size() > most_rows) return std::nullopt;
  // Fourth differences over more poles would lose the long waves in rounding.
  const Index count = std::clamp<Index>(4 * profile.size(), 256, 1440);
  TautSpline spline(profile, band, count);
  if (!spline.pull_taut()) return std::nullopt;
  const Index degree = count / 2 - 1;
  Values spectrum(degree + 1);  // of the cubic B-spline
  for (Index k = 0; k <= degree; ++k) spectrum[k] = band * std::pow(sinc(static_cast<double>(k) / count), 4);
  Values series = multiplied(with_degree(analyse(spline.poles()), degree), spectrum);
  series[0] += profile.radii()[0];
  return series;
}

}  // namespace epicycle::detail
