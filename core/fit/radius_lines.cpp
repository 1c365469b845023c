#include "fit/radius_lines.hpp"

#include <algorithm>

#include "fit/radius_bands.hpp"
#include "forms/polar/surface/surface_data.hpp"
#include "numeric/check.hpp"
#include "numeric/cyclic_band.hpp"

namespace epicycle::detail {
namespace {

/// One equation for each line. The knots follow the key sites, so that the equations always fix the spline.
struct RadiusSite {
  double place = 0;
  Values radii{};
  Index row = 0;      ///< the table's, or else the one before it
  bool given = true;  ///< if not, it only holds a swing down
  bool key = false;
};
using RadiusSites = std::vector<RadiusSite>;

/// Least squares to one over the radii; with only key sites, interpolation.
class SharedKnotSplines {
 public:
  SharedKnotSplines(const RadiusLines& lines, int degree, const RadiusSites& sites)
      : knots(knots_for(lines, degree, sites)),
        axis(radial_axis(degree, knots, lines.angular, lines.closed)) {
    const Index count = lines.closed ? knots.size() : axis.count();
    const Index fixed = lines.closed ? 0 : 1;
    coefficients = Matrix::Zero(count, lines.radii.cols());
    if (!lines.closed) {
      coefficients.topRows(1) = sites.front().radii.cwiseInverse().transpose();
      coefficients.bottomRows(1) = sites.back().radii.cwiseInverse().transpose();
    }
    if (count > 2 * fixed) solve(sites, fixed);
  }

  /// Infinite where the reciprocal is not positive.
  Values radii_at(double place) const {
    return reciprocals(basis_at(place)).cwiseMax(0).cwiseInverse().cwiseAbs();
  }

  Values knots;
  RadialAxis axis;
  Matrix coefficients;

 private:
  static Values knots_for(const RadiusLines& lines, int degree, const RadiusSites& sites) {
    std::vector<double> places;
    for (const RadiusSite& site : sites) {
      if (site.key) places.push_back(lines.angular ? site.place / degree : site.place);
    }
    Values keys = to_values(places);
    const Index count = keys.size();
    if (lines.closed) {
      if (degree % 2 == 1) return keys;
      // At an even degree, knots at the sites would make the system singular.
      Values next(count);
      next << keys.tail(count - 1), keys[0] + two_pi / degree;
      return (keys + next) / 2;
    }
    Values averaged = Values::Constant(count + degree + 1, keys[count - 1]);
    averaged.head(degree + 1).setConstant(keys[0]);
    for (Index j = 1; j + degree < count; ++j) averaged[degree + j] = keys.segment(j, degree).mean();
    return averaged;
  }

  AxisWeights basis_at(double place) const { return weights_at(axis, place / axis.coordinate(1), 0); }

  Values reciprocals(const AxisWeights& basis) const {
    Values sum = Values::Zero(coefficients.cols());
    for (int k = 0; k <= axis.degree; ++k)
      sum += basis.values(k, 0) * coefficients.row(axis.radius_index(basis.first + k)).transpose();
    return sum;
  }

  void solve(const RadiusSites& sites, Index fixed) {
    const Index count = coefficients.rows() - 2 * fixed;
    const auto for_unknowns = [&](const AxisWeights& basis, const auto& use) {
      for (int k = 0; k <= axis.degree; ++k) {
        const Index unknown = axis.radius_index(basis.first + k) - fixed;
        if (unknown >= 0 && unknown < count) use(unknown, basis.values(k, 0));
      }
    };
    CyclicBand normal(count, axis.degree);
    std::vector<AxisWeights> bases;
    bases.reserve(sites.size());
    for (const RadiusSite& site : sites) {
      const AxisWeights& basis = bases.emplace_back(basis_at(site.place));
      for_unknowns(basis, [&](Index i, double a) {
        for_unknowns(basis, [&](Index j, double b) { normal.add(i, j, a * b); });
      });
    }
    if (!normal.factorise())
      fail("rounding spoils a surface of degree {} on these rows; lower the degree", axis.degree);
    // Refinement wins back the digits that normal equations lose.
    for (int pass = 0; pass < 4; ++pass) {
      Matrix right = Matrix::Zero(count, coefficients.cols());
      for (size_t k = 0; k < sites.size(); ++k) {
        const Values residual = sites[k].radii.cwiseInverse() - reciprocals(bases[k]);
        for_unknowns(bases[k], [&](Index i, double a) { right.row(i) += a * residual.transpose(); });
      }
      for (Index j = 0; j < right.cols(); ++j)
        coefficients.col(j).segment(fixed, count) += normal.solve(right.col(j));
    }
  }
};

/// Adds keys where the splines miss a row, and sites where they swing though every site is a key.
class RadiusRefinement {
 public:
  RadiusRefinement(const RadiusLines& lines, int degree, const Matrix& allowed)
      : lines_(lines), degree_(degree), allowed_(allowed), bands_(lines, allowed) {
    const Index count = lines.places.size();
    for (Index i = 0; i < count; ++i) sites_.push_back({lines.places[i], lines.radii.row(i).transpose(), i});
    const Index first_keys = allowed.isZero(0) ? count : std::min<Index>(count, std::max(degree + 1, 4));
    for (Index k = 0; k < first_keys; ++k)
      sites_[lines.closed ? k * count / first_keys : k * (count - 1) / (first_keys - 1)].key = true;
    double last_key = 0;
    for (size_t i = 0; i < sites_.size() && lines.angular; ++i) {
      if (i > 0 && place_after(i) - last_key > 0.55 * pi) sites_[i].key = true;  // a span must be under π
      if (sites_[i].key) last_key = sites_[i].place;
    }
  }

  LineSplines result() {
    constexpr int choosy_rounds = 24;  // in which only the worst stretches are halved
    constexpr int most_rounds = 60;
    const size_t most_sites = 8 * sites_.size() + 64;
    for (int round = 1;; ++round) {
      const SharedKnotSplines splines(lines_, degree_, sites_);
      const double deviation = find_faults(splines);
      Index worst = 0;
      const double fault = misses_.cwiseMax(swings_).maxCoeff(&worst);
      if (fault <= 0) return {degree_, splines.knots, splines.coefficients.cwiseInverse(), deviation};
      if (round == most_rounds || sites_.size() > most_sites) {
        fail(
            "near the {} {:.6g} a surface of degree {} would swing between the rows; lower the degree, or "
            "add "
            "rows there",
            lines_.place_name, sites_[worst].place * (lines_.angular ? 180 / pi : 1), degree_);
      }
      refine(splines, round < choosy_rounds && !allowed_.isZero(0) ? std::min(fault / 4, deviation) : 0);
    }
  }

 private:
  double place_after(size_t i) const {
    return i + 1 < sites_.size() ? sites_[i + 1].place : sites_[0].place + two_pi;
  }
  size_t stretches() const { return sites_.size() - (lines_.closed ? 0 : 1); }

  /// For each site, and the stretch after it. Gives the largest miss of a row.
  double find_faults(const SharedKnotSplines& splines) {
    misses_ = swings_ = Values::Zero(std::ssize(sites_));
    strays_.setConstant(std::ssize(sites_), lines_.radii.cols(), false);
    const bool interpolates = std::ranges::all_of(sites_, &RadiusSite::key);
    const bool straight = degree_ == 1 && interpolates;
    double deviation = 0;
    for (size_t i = 0; i < sites_.size(); ++i) {
      const RadiusSite& site = sites_[i];
      const auto at = static_cast<Index>(i);
      if (site.given) {
        const Values miss = (splines.radii_at(site.place) - site.radii).cwiseAbs();
        deviation = std::max(deviation, miss.maxCoeff());
        if (!interpolates) misses_[at] = (miss - allowed_.row(site.row).transpose()).maxCoeff();
      }
      if (i == stretches() || straight) continue;
      for (const double share : {0.25, 0.5, 0.75}) {
        const Values radii = splines.radii_at(std::lerp(site.place, place_after(i), share));
        const Values excess = bands_.excess(site.row, radii);
        swings_[at] = std::max(swings_[at], excess.maxCoeff());
        strays_.row(at) = strays_.row(at) || excess.transpose().array() > 0;
      }
    }
    constexpr double farthest = 20;  // times the largest radius, for a control point
    for (Index k = 0; k < splines.axis.count(); ++k) {
      const double least = splines.coefficients.row(splines.axis.radius_index(k)).minCoeff();
      if (!(least * farthest * largest_ > 1)) swings_[stretch_at(splines.axis.greville(k))] = infinity;
    }
    return deviation;
  }

  Index stretch_at(double place) const {
    if (lines_.closed) place = sites_[0].place + wrapped(place - sites_[0].place);
    const auto after = std::ranges::upper_bound(sites_, place, {}, &RadiusSite::place);
    return std::clamp<Index>(after - sites_.begin() - 1, 0, static_cast<Index>(stretches()) - 1);
  }

  /// Makes a key of the middle site between the keys about stretch i, if there is one.
  bool add_key_near(Index i, const std::vector<Index>& keys) {
    const auto next = std::ranges::upper_bound(keys, i);
    const Index middle = (next[-1] + *next) / 2;
    if (middle == next[-1]) return false;
    sites_[middle].key = true;
    return true;
  }

  /// A miss at a key among keys comes from the nearest sites that are none.
  void add_keys_round(Index i, const std::vector<Index>& keys) {
    const auto count = static_cast<Index>(stretches());
    for (Index reach = 0; reach <= count; ++reach) {
      bool added = false;
      for (const Index k : {i - reach - 1, i + reach}) {
        if (lines_.closed || (k >= 0 && k < count))
          added = add_key_near((k + 2 * count) % count, keys) || added;
      }
      if (added) return;
    }
  }

  void refine(const SharedKnotSplines& splines, double least) {
    std::vector<Index> keys;
    for (Index i = 0; i < std::ssize(sites_); ++i) {
      if (sites_[i].key) keys.push_back(i);
    }
    keys.push_back(std::ssize(sites_));
    RadiusSites added;
    for (size_t i = 0; i < sites_.size(); ++i) {
      const auto at = static_cast<Index>(i);
      if (misses_[at] > 0 && misses_[at] >= least && (sites_[i].key || !add_key_near(at, keys)))
        add_keys_round(at, keys);
      if (!(swings_[at] > 0 && swings_[at] >= least) || add_key_near(at, keys)) continue;
      const double middle = (sites_[i].place + place_after(i)) / 2;
      added.push_back({middle, splines.radii_at(middle), sites_[i].row, false, true});
      swinging_ = swinging_ || strays_.row(at).transpose();
    }
    sites_.insert(sites_.end(), added.begin(), added.end());
    // A line that has swung follows one smooth curve from then on, to which halving converges.
    for (RadiusSite& site : sites_) {
      if (!site.given) site.radii = swinging_.select(bands_.drawn_at(site.row, site.place), site.radii);
    }
    std::ranges::sort(sites_, {}, &RadiusSite::place);
  }

  const RadiusLines& lines_;
  int degree_;
  const Matrix& allowed_;
  RadiusBands bands_;
  double largest_ = lines_.radii.maxCoeff();
  RadiusSites sites_;
  Values misses_;
  Values swings_;
  Eigen::ArrayXX<bool> strays_;  ///< for each stretch and line
  Eigen::ArrayX<bool> swinging_ = Eigen::ArrayX<bool>::Constant(lines_.radii.cols(), false);
};

}  // namespace

LineSplines fit_radius_lines(const RadiusLines& lines, int degree, const Matrix& allowed) {
  if (const int most = static_cast<int>(lines.places.size()) - 1; !lines.closed && degree > most)
    degree = lines.angular ? most - most % 2 : most;
  return RadiusRefinement(lines, degree, allowed).result();
}

}  // namespace epicycle::detail
