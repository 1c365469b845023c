#pragma once

#include <algorithm>
#include <cmath>

#include "epicycle/model.hpp"
#include "support/support.hpp"

/// P-spline surfaces to test, and their definition written out with nothing of the library's.
namespace epicycle::test {

/// All B-splines at x, by the recurrence. `knots` must go on past x, or end there.
inline std::vector<long double> defined_b_splines(const std::vector<long double>& knots, int degree,
                                                  bool angular, long double x) {
  const auto gap = [&](long double width) { return angular ? std::sin(width) : width; };
  std::vector<long double> values(knots.size() - 1);
  for (size_t i = 0; i < values.size(); ++i)
    values[i] =
        (x < knots.back() ? knots[i] <= x && x < knots[i + 1] : knots[i] < x && x == knots[i + 1]) ? 1 : 0;
  for (int n = 1; n <= degree; ++n) {
    for (size_t i = 0; i + 1 < values.size(); ++i) {
      const long double rising = values[i] == 0 ? 0 : gap(x - knots[i]) / gap(knots[i + n] - knots[i]);
      const long double falling =
          values[i + 1] == 0 ? 0 : gap(knots[i + n + 1] - x) / gap(knots[i + n + 1] - knots[i + 1]);
      values[i] = rising * values[i] + falling * values[i + 1];
    }
    values.pop_back();
  }
  return values;
}

/// At a polar angle, and a latitude or a height.
inline double defined_radius(const PolarNet& net, long double angle, long double level) {
  constexpr long double turn = 6.283185307179586476925286766559L;
  const int n = net.degree_s;
  const Eigen::Index count = net.radii.rows();
  std::vector<long double> along_s(net.knots_s.begin(), net.knots_s.end());
  long double s = angle / n;
  Eigen::Index lead = 0;
  if (net.closed) {
    s -= turn / n * std::floor((s - net.knots_s[0]) / (turn / n));
    lead = n + 1;
    along_s.clear();
    for (Eigen::Index k = lead * count - lead; k <= lead * count + count + lead; ++k) {
      const Eigen::Index periods = k / count - lead;
      along_s.push_back(net.knots_s[k % count] + turn / n * periods);
    }
  } else {
    s = std::clamp(s, along_s[n], along_s[count]);
  }
  const bool spherical = net.basis == PolarBasis::spherical;
  const std::vector<long double> along_t(net.knots_t.begin(), net.knots_t.end());
  const long double t =
      std::clamp(spherical ? level / net.degree_t : level, along_t[net.degree_t], along_t[net.radii.cols()]);
  const std::vector<long double> m = defined_b_splines(along_s, n, true, s);
  const std::vector<long double> b = defined_b_splines(along_t, net.degree_t, spherical, t);
  long double sum = 0;
  for (Eigen::Index i = 0; i < std::ssize(m); ++i) {
    for (Eigen::Index j = 0; m[i] != 0 && j < std::ssize(b); ++j)
      sum += m[i] * b[j] / net.radii((i + lead * (count - 1)) % count, j);
  }
  return static_cast<double>(1 / sum);
}

/// In the net's own axes.
inline Vector defined_point(const PolarNet& net, double s, double t) {
  const bool spherical = net.basis == PolarBasis::spherical;
  const double angle = net.degree_s * s;
  const double level = spherical ? net.degree_t * t : t;
  const double r = defined_radius(net, angle, level);
  const double across = spherical ? r * std::cos(level) : r;
  return {across * std::cos(angle), across * std::sin(angle), spherical ? r * std::sin(level) : t};
}

/// How far a point lies from the surface along its ray. An open surface must cover less than a turn.
inline double radial_miss(const PolarNet& net, const Vector& point) {
  const double middle =
      net.closed ? 0 : net.degree_s * (net.knots_s[net.degree_s] + net.knots_s[net.radii.rows()]) / 2;
  const double angle = middle + std::remainder(std::atan2(point.y(), point.x()) - middle, 2 * pi);
  const double across = std::hypot(point.x(), point.y());
  if (net.basis == PolarBasis::cylindrical) return std::abs(across - defined_radius(net, angle, point.z()));
  return std::abs(point.norm() - defined_radius(net, angle, std::atan2(point.z(), across)));
}

inline PSplineSurface stored_polar_surface(const std::string& name) {
  return std::get<PSplineSurface>(
      from_json(contents(data_file("p-spline-" + name + ".json"))).front().geometry);
}

/// Uneven knots, some of them repeated, from `low` to `high`.
inline Values random_net_knots(Random& random, int degree, int spans, Interval range, bool closed,
                               bool clamped) {
  const double step = (range.high - range.low) / spans;
  std::vector<double> knots;
  for (int k = closed ? 0 : -degree; k < spans + (closed ? 0 : degree + 1); ++k) {
    const bool inner = k > 0 && k < spans;
    const double knot =
        k == spans ? range.high : range.low + step * (k + (inner ? random.real(-0.3, 0.3) : 0));
    const int copies = inner && random.integer(0, 3) == 0 ? random.integer(1, degree) : 1;
    knots.insert(knots.end(), copies, clamped ? std::clamp(knot, range.low, range.high) : knot);
  }
  return Eigen::Map<Values>(knots.data(), std::ssize(knots));
}

/// Of either kind, open or closed, clamped or not, and short of the poles.
inline PolarNet random_polar_net(Random& random, int most_degree = 5) {
  PolarNet net{random.integer(0, 1) == 0 ? PolarBasis::spherical : PolarBasis::cylindrical,
               random.integer(1, most_degree), random.integer(1, most_degree)};
  const int n = net.degree_s;
  const int m = net.degree_t;
  net.closed = random.integer(0, 1) == 0;
  const double start = random.real(-3, 3);
  net.knots_s =
      random_net_knots(random, n, random.integer(4, 8), {start / n, (start + (net.closed ? 2 * pi : 4)) / n},
                       net.closed, random.integer(0, 1) == 0);
  const Interval levels = net.basis == PolarBasis::spherical ? Interval{-1.3 / m, 1.2 / m} : Interval{-3, 17};
  net.knots_t = random_net_knots(random, m, random.integer(1, 4), levels, false, random.integer(0, 1) == 0);
  const int rows = static_cast<int>(net.knots_s.size()) - (net.closed ? 0 : n + 1);
  const int columns = static_cast<int>(net.knots_t.size()) - m - 1;
  net.radii = random.values(rows * columns, 8, 12).reshaped(rows, columns);
  return net;
}

}  // namespace epicycle::test
