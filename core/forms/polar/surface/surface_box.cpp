#include <algorithm>
#include <cmath>

#include "forms/polar/surface/surface_data.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail {
namespace {

/// Parameters dense enough to bracket every peak. Creases, which lie at knots, are among them.
Values peak_brackets(const RadialAxis& axis, int per_radius) {
  constexpr double widest_angle = 0.15;
  constexpr double sliver = 1e-7;  // of the domain: samples so close would tell no slope
  const auto copies = [&](double knot) {
    const auto [first, last] = std::equal_range(axis.knots.begin(), axis.knots.end(), knot);
    return static_cast<int>(last - first);
  };
  const std::vector<double> breaks = axis.breaks();
  std::vector<double> found{breaks[0]};
  for (size_t i = 1; i < breaks.size(); ++i) {
    const double width = breaks[i] - breaks[i - 1];
    const int by_angle = axis.angular ? static_cast<int>(axis.coordinate(width) / widest_angle) + 1 : 0;
    const int steps = std::max(by_angle, per_radius * std::max(copies(breaks[i - 1]), copies(breaks[i])));
    for (int step = 1; step <= steps; ++step) {
      const double x = std::lerp(breaks[i - 1], breaks[i], 1.0 * step / steps);
      if (x - found.back() > sliver * (breaks.back() - breaks[0])) found.push_back(x);
    }
  }
  found.back() = breaks.back();
  return to_values(found);
}

/// How far a function may rise beside sample i, by the parabola through it and its nearest two.
template <class Line>
double rise_beside(const Values& x, const Line& f, Index i) {
  const Index last = x.size() - 1;
  if (last < 2) return 0;
  const Index k = std::clamp<Index>(i, 1, last - 1);
  const double before = (f[k] - f[k - 1]) / (x[k] - x[k - 1]);
  const double bend = ((f[k + 1] - f[k]) / (x[k + 1] - x[k]) - before) / (x[k + 1] - x[k - 1]);
  if (!(bend < 0)) return 0;
  const double slope = before + bend * (2 * x[i] - x[k] - x[k - 1]);
  const double step = std::clamp(x[i] - slope / (2 * bend), x[k - 1], x[k + 1]) - x[i];
  constexpr double doubt = 0.02;  // of the parabola's own depth, for what it leaves out
  return 2 * step * (slope + bend * step) - doubt * bend * std::pow(x[k + 1] - x[k - 1], 2);
}

/// Finds how far a surface reaches in a direction, from samples and a climb from the best of them.
class PolarReach {
 public:
  PolarReach(const Surface& surface, Values u, Values v)
      : surface_(surface),
        u_(std::move(u)),
        v_(std::move(v)),
        samples_(Access::values_on_grid(surface, u_, v_, 0, 0)),
        noise_(4 * epsilon * samples_.cwiseAbs().maxCoeff()) {}

  double along(int axis, double sign) const {
    const Matrix f = sign * samples_.col(axis).reshaped(v_.size(), u_.size()).transpose();
    std::vector<Summit> summits;
    for (Index i = 0; i < f.rows(); ++i) {
      for (Index j = 0; j < f.cols(); ++j) {
        const double around =
            std::max({f(std::max<Index>(i - 1, 0), j), f(std::min(i + 1, f.rows() - 1), j),
                      f(i, std::max<Index>(j - 1, 0)), f(i, std::min(j + 1, f.cols() - 1))});
        if (f(i, j) < around - noise_) continue;
        summits.push_back({f(i, j) + rise_beside(u_, f.col(j), i) + rise_beside(v_, f.row(i), j), i, j});
      }
    }
    constexpr size_t most_climbs = 24;  // more than these are ties, as along a cylinder
    const size_t climbs = std::min(summits.size(), most_climbs);
    std::partial_sort(summits.begin(), summits.begin() + static_cast<Index>(climbs), summits.end(),
                      [](const Summit& a, const Summit& b) { return a.hope > b.hope; });
    double best = f.maxCoeff();
    for (size_t k = 0; k < climbs && (k == 0 || summits[k].hope > best + noise_); ++k)
      best = std::max(best, climbed(summits[k], axis, sign));
    return sign * best;
  }

 private:
  struct Summit {
    double hope;
    Index i;
    Index j;
  };

  static double gap_at(const Values& x, Index i) {
    return std::max(x[i] - x[std::max<Index>(i - 1, 0)], x[std::min(i + 1, x.size() - 1)] - x[i]);
  }
  static double within(const Values& x, double value) { return std::clamp(value, x[0], x[x.size() - 1]); }

  /// A shrinking stencil needs no derivatives, so creases and borders do not stop it.
  double climbed(const Summit& start, int axis, double sign) const {
    constexpr int side = 5;
    constexpr int most_moves = 80;
    double u = u_[start.i];
    double v = v_[start.j];
    double scale = 0.5;
    double best = -infinity;
    Values near_u(side);
    Values near_v(side);
    for (int move = 0; move < most_moves; ++move) {
      for (int k = 0; k < side; ++k) {
        near_u[k] = within(u_, u + (k - 2) * scale * gap_at(u_, start.i));
        near_v[k] = within(v_, v + (k - 2) * scale * gap_at(v_, start.j));
      }
      const Values f = sign * Access::values_on_grid(surface_, near_u, near_v, 0, 0).col(axis);
      Index top = 0;
      const double before = std::exchange(best, f.maxCoeff(&top));
      u = near_u[top / side];
      v = near_v[top % side];
      if (best - f.minCoeff() <= 4 * noise_) break;
      const bool on_rim = top / side % (side - 1) == 0 || top % side % (side - 1) == 0;
      if (!on_rim || best <= before + noise_) scale /= 3;
    }
    return polished(u, v, axis, sign, best);
  }

  /// Newton's method follows a slanting ridge, on which the stencil is slow.
  double polished(double u, double v, int axis, double sign, double best) const {
    const auto f = [&](int du, int dv) { return sign * surface_.evaluate(u, v, du, dv)[axis]; };
    constexpr int most_steps = 8;
    for (int step = 0; step < most_steps; ++step) {
      const double uu = f(2, 0);
      const double uv = f(1, 1);
      const double vv = f(0, 2);
      const double determinant = uu * vv - uv * uv;
      if (!(uu < 0 && determinant > 0)) break;
      const double by_u = f(1, 0);
      const double by_v = f(0, 1);
      u = within(u_, u - (vv * by_u - uv * by_v) / determinant);
      v = within(v_, v - (uu * by_v - uv * by_u) / determinant);
      const double value = f(0, 0);
      if (value <= best) break;
      best = value;
    }
    return best;
  }

  const Surface& surface_;
  Values u_;
  Values v_;
  Points samples_;
  double noise_;
};

}  // namespace
}  // namespace detail

Box PSplineSurface::bounding_box() const {
  return data_->box.get([&] {
    constexpr Eigen::Index large_net = 40'000;  // whose spans are too short to hide much
    const int per_radius = net().radii.size() < large_net ? 4 : 2;
    const detail::PolarReach reach(*this, detail::peak_brackets(data_->s, per_radius),
                                   detail::peak_brackets(data_->t, per_radius));
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = reach.along(axis, -1);
      box.high[axis] = reach.along(axis, 1);
    }
    return box;
  });
}

}  // namespace epicycle
