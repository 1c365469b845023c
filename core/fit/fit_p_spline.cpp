#include <algorithm>
#include <array>
#include <cmath>

#include "epicycle/limits.hpp"
#include "fit/polar_profile.hpp"
#include "forms/polar/p_spline_data.hpp"
#include "numeric/check.hpp"
#include "numeric/cyclic_band.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// Increasing, and within one period of the first.
using Phases = std::vector<double>;

/// Phase i, counted on round the period.
double continued_phase(const Phases& phases, Index i) {
  const Index count = std::ssize(phases);
  const Index within = (i % count + count) % count;
  const Index turns = (i - within) / count;
  return phases[within] + two_pi * static_cast<double>(turns);
}

double phase_along(const Phases& phases, Index i, double share) {
  return std::lerp(continued_phase(phases, i), continued_phase(phases, i + 1), share);
}

Index stretch_at(const Phases& phases, double phase) {
  const double within = phases[0] + wrapped(phase - phases[0]);
  return std::upper_bound(phases.begin(), phases.end(), within) - phases.begin() - 1;
}

/// Halves the stretches whose fault is positive, and at least `least`.
Phases halved_where(const Phases& phases, const Values& faults, double least) {
  Phases result;
  for (Index i = 0; i < faults.size(); ++i) {
    result.push_back(phases[i]);
    if (faults[i] > 0 && faults[i] >= least) result.push_back(phase_along(phases, i, 0.5));
  }
  return result;
}

/// One lobe of a closed p-spline, in which one over the radius is linear in the coefficients.
class LobeSpline {
 public:
  /// Least squares to the profile at the sites; with as many sites as knots, interpolation.
  LobeSpline(const PolarProfile& profile, int degree, Phases knots, const Phases& sites)
      : degree_(degree),
        lobes_(profile.lobes()),
        knots_(std::move(knots)),
        coefficients_(Values::Zero(count())) {
    if (count() * lobes_ > limits::knots) {
      fail("{} knots are past the limit of {}; give a larger tolerance", count() * lobes_, limits::knots);
    }
    CyclicBand normal(count(), degree);
    std::vector<std::pair<LocalBasis, double>> equations;
    for (const double site : sites) {
      // Times the radius, each equation's residual is a relative error.
      const auto& [basis, radius] = equations.emplace_back(basis_at(site), profile.drawn_at(site));
      for (int i = 0; i <= degree; ++i) {
        for (int j = 0; j <= degree; ++j) {
          normal.add(index(basis, i), index(basis, j), radius * radius * basis.values[i] * basis.values[j]);
        }
      }
    }
    if (!normal.factorise()) fail_ill_conditioned();
    // Refinement wins back the digits that normal equations lose.
    for (int pass = 0; pass < 5; ++pass) {
      Values right = Values::Zero(count());
      for (const auto& [basis, radius] : equations) {
        const double residual = radius * (1 - radius * reciprocal(basis));
        for (int i = 0; i <= degree; ++i) right[index(basis, i)] += residual * basis.values[i];
      }
      coefficients_ += normal.solve(right);
    }
  }

  [[noreturn]] void fail_ill_conditioned() const {
    fail("rounding spoils a p-spline of degree {} on these rows; lower the degree, or give a tolerance",
         degree_);
  }

  Index count() const { return std::ssize(knots_); }
  double radius_at(double phase) const { return 1 / reciprocal(basis_at(phase)); }

  /// The phases of the control points whose radius is not positive.
  Phases inverted_points() const {
    Phases found;
    for (Index i = 0; i < count(); ++i) {
      if (coefficients_[i] > 0) continue;
      double sum = 0;
      for (int j = 1; j <= degree_; ++j) sum += continued_phase(knots_, i + j);
      found.push_back(sum / degree_);
    }
    return found;
  }

  Fitted<PSpline> whole_turn(const PolarProfile& profile) const {
    Values knots(count() * lobes_);
    for (Index i = 0; i < knots.size(); ++i) knots[i] = parameter(continued_phase(knots_, i));
    const PSpline curve =
        PSpline::from_period(degree_, knots, coefficients_.cwiseInverse().replicate(lobes_, 1));
    const Values radii = curve.evaluate(Values(profile.phases() * parameter(1))).rowwise().norm();
    return {curve, (radii - profile.radii()).cwiseAbs().maxCoeff()};
  }

 private:
  /// The B-splines that are not zero on one span.
  struct LocalBasis {
    Index span = 0;
    Values values{};
  };

  double parameter(double phase) const { return phase / static_cast<double>(lobes_ * degree_); }
  Index index(const LocalBasis& basis, int i) const {
    return (basis.span + i + degree_ * (count() - 1)) % count();
  }

  LocalBasis basis_at(double phase) const {
    const Index span = stretch_at(knots_, phase);
    Values near(2 * degree_ + 2);
    for (Index i = 0; i < near.size(); ++i) near[i] = parameter(continued_phase(knots_, span - degree_ + i));
    const Values t = Values::Constant(1, parameter(knots_[0] + wrapped(phase - knots_[0])));
    return {span, trig_b_splines(degree_, near, t).transpose()};
  }

  double reciprocal(const LocalBasis& basis) const {
    double sum = 0;
    for (int i = 0; i <= degree_; ++i) sum += basis.values[i] * coefficients_[index(basis, i)];
    return sum;
  }

  int degree_;
  Index lobes_;
  Phases knots_;
  Values coefficients_;
};

/// For each stretch, how far the spline strays; infinite where a control radius is not positive.
Values straying_by_stretch(const LobeSpline& spline, const PolarProfile& profile, const Phases& stretches,
                           double tolerance) {
  Values faults = Values::Zero(std::ssize(stretches));
  for (Index i = 0; i < faults.size(); ++i) {
    for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
      const double phase = phase_along(stretches, i, share);
      faults[i] = std::max(faults[i], profile.straying(phase, spline.radius_at(phase), tolerance));
    }
  }
  for (const double phase : spline.inverted_points()) faults[stretch_at(stretches, phase)] = infinity;
  return faults;
}

/// The rows, and more sites in a gap too wide for one span.
Phases first_sites(const PolarProfile& profile, int degree) {
  const Phases rows(profile.phases().begin(), profile.phases().end());
  Phases sites;
  for (Index i = 0; i < profile.size(); ++i) {
    const double gap = (continued_phase(rows, i + 1) - rows[i]) / profile.lobes();
    const int parts = gap < 0.99 * pi ? 1 : 4;
    if (degree == 1 && parts > 1) {
      fail(
          "degree 1 joins rows by straight lines, but {:.6g} degrees follow the row at {:.6g}; add rows, or "
          "raise the degree",
          gap * 180 / pi, profile.degrees_at(rows[i]));
    }
    for (int part = 0; part < parts; ++part) sites.push_back(phase_along(rows, i, 1.0 * part / parts));
  }
  return sites;
}

/// Where the spline through the rows alone would ring or swing, it is led through drawn points too.
Fitted<PSpline> p_spline_through_rows(const PolarProfile& profile, int degree) {
  constexpr int rounds = 16;  // of halving, after which more sites no longer help
  Phases sites = first_sites(profile, degree);
  for (int round = 1;; ++round) {
    // At an even degree, knots at the sites would make the system singular.
    Phases knots = sites;
    for (Index i = 0; i < std::ssize(sites) && degree % 2 == 0; ++i) knots[i] = phase_along(sites, i, 0.5);
    const LobeSpline spline(profile, degree, knots, sites);
    const Values faults = degree == 1 ? Values::Zero(1) : straying_by_stretch(spline, profile, sites, 0);
    Index worst = 0;
    if (faults.maxCoeff(&worst) <= 0) {
      Fitted<PSpline> result = spline.whole_turn(profile);
      if (result.deviation > 100 * profile.exactness()) spline.fail_ill_conditioned();
      return result;
    }
    if (round == rounds) {
      fail(
          "near {:.6g} degrees a p-spline of degree {} would swing, or need a control radius that is not "
          "positive; lower the degree, add rows there, or give a tolerance",
          profile.degrees_at(sites[worst]), degree);
    }
    sites = halved_where(sites, faults, 0);
  }
}

/// The rows, and drawn points in the spans that have too few of them.
Phases sites_for_knots(const PolarProfile& profile, const Phases& knots) {
  Phases sites(profile.phases().begin(), profile.phases().end());
  std::vector<std::array<bool, 3>> thirds_with_rows(knots.size());
  for (const double phase : sites) {
    const Index i = stretch_at(knots, phase);
    const double share = wrapped(phase - knots[i]) / (continued_phase(knots, i + 1) - knots[i]);
    thirds_with_rows[i][static_cast<size_t>(std::min(3 * share, 2.0))] = true;
  }
  for (Index i = 0; i < std::ssize(knots); ++i) {
    for (int third = 0; third < 3; ++third) {
      if (!thirds_with_rows[i][third]) sites.push_back(phase_along(knots, i, (third + 0.5) / 3));
    }
  }
  return sites;
}

/// Halves the worst spans until the tolerance is met. Nothing if that takes more than `most` knots a lobe.
std::optional<Fitted<PSpline>> p_spline_within(const PolarProfile& profile, int degree, double tolerance,
                                               Index most) {
  const Values first = uniform_angles(4);
  Phases knots(first.begin(), first.end());
  while (std::ssize(knots) <= most) {
    const LobeSpline spline(profile, degree, knots, sites_for_knots(profile, knots));
    Values faults = straying_by_stretch(spline, profile, knots, tolerance);
    for (Index row = 0; row < profile.size(); ++row) {
      const double phase = profile.phases()[row];
      double& fault = faults[stretch_at(knots, phase)];
      fault = std::max(fault, std::abs(spline.radius_at(phase) - profile.radii()[row]) - tolerance);
    }
    if (faults.maxCoeff() <= 0) return spline.whole_turn(profile);
    knots = halved_where(knots, faults, faults.maxCoeff() / 4);
  }
  return std::nullopt;
}

}  // namespace

Fitted<PSpline> fit_p_spline(const PolarTable& table, int degree, std::optional<double> tolerance) {
  require_polar_degree(degree);
  const PolarProfile profile(table);
  if (!tolerance) return p_spline_through_rows(profile, degree);
  profile.require_tolerance(*tolerance);
  // Past about a knot for each row, it is better to pass through them all.
  auto sparse = p_spline_within(profile, degree, *tolerance, profile.size() + 16);
  if (sparse && sparse->deviation <= *tolerance) return *std::move(sparse);
  Fitted<PSpline> through = p_spline_through_rows(profile, degree);
  if (through.deviation > *tolerance) {
    fail("rounding keeps the p-spline {:.2g} from a row; give a larger tolerance", through.deviation);
  }
  return through;
}

}  // namespace epicycle
