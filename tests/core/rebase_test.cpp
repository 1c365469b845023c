#include <cmath>

#include "core/reference.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(rebase_test)

Points mapped(const Points& points, const Eigen::Matrix3d& linear, const Vector& shift) {
  return Points(points * linear.transpose()).rowwise() + shift.transpose();
}

/// Every basis, with odd and even counts, with and without weights, and with nodes.
std::vector<TrigCurve> assorted_curves() {
  Random random(6);
  std::vector<TrigCurve> curves;
  for (const int count : {3, 4, 7, 10}) {
    for (const Values& weights : {Values(), random.values(count, 0.8, 1.2)}) {
      for (const Basis basis : polygon_bases)
        curves.push_back(TrigCurve::from_polygon(random.points(count, random.integer(2, 3)), basis, weights));
      curves.push_back(curves.back().with_basis(Basis::fourier));
      curves.push_back(TrigCurve::from_nodes(
          random.points(count, 2), detail::uniform_angles(count) + random.values(count, 0, 0.2), weights));
    }
  }
  curves.push_back(TrigCurve::from_polygon(random.points(5, 2), Basis::bezier, Values{{1, 0, 2, 1, 1}}));
  return curves;
}

BOOST_AUTO_TEST_CASE(any_basis_changes_to_any_other) {
  for (const TrigCurve& curve : assorted_curves()) {
    for (const Basis basis : all_bases) {
      const TrigCurve changed = curve.with_basis(basis);
      BOOST_TEST((changed.basis() == basis));
      BOOST_TEST(changed.dimension() == curve.dimension());
      BOOST_TEST(distance(changed.sample(31), curve.sample(31)) <= 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(elevation_keeps_the_curve) {
  for (const TrigCurve& curve : assorted_curves()) {
    for (const int r : {1, 2, 97}) {
      const TrigCurve elevated = curve.elevated(r);
      BOOST_TEST(elevated.points().rows() == 2 * (curve.degree() + r) + 1);
      BOOST_TEST(distance(elevated.sample(31), curve.sample(31)) <= 1e-12);
    }
  }
  for (const Basis basis : polygon_bases) {
    for (const int count : {200, 201, 3001}) {
      const TrigCurve curve = TrigCurve::from_polygon(Random(7).points(count, 3), basis);
      BOOST_TEST(distance(curve.elevated(3).sample(97), curve.sample(97)) <= 1e-12);
    }
  }
}

double choose(int n, int k) { return k == 0 ? 1 : choose(n - 1, k - 1) * n / k; }

// Róth et al. 2009, Theorem 6, with C(2n, k) in the numerator.
BOOST_AUTO_TEST_CASE(cyclic_elevation_matches_its_direct_formula) {
  for (const int n : {1, 4, 100}) {
    const Points points = Random(20).points(2 * n + 1, 3);
    for (const int r : {1, 5}) {
      const Points expected = trace(-detail::uniform_angles(2 * (n + r) + 1), [&](double u) {
        Values shares = Values::Ones(2 * n + 1);
        for (int k = 0; k < n; ++k) {
          const double gain = 2 * choose(2 * (n + r), n + r) / choose(2 * n, n) * choose(2 * n, k) /
                              choose(2 * (n + r), r + k);
          for (int i = 0; i <= 2 * n; ++i)
            shares[i] += gain * std::cos((n - k) * (u + 2 * pi * i / (2 * n + 1)));
        }
        return blend(shares / (2 * n + 1), points, {});
      });
      BOOST_TEST(distance(TrigCurve::from_polygon(points, Basis::cyclic).elevated(r).points(), expected) <=
                 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_elevated_polygon_converges_to_the_curve) {
  for (const Basis basis : {Basis::bezier, Basis::cyclic, Basis::tangent1, Basis::tangent2}) {
    const TrigCurve curve = TrigCurve::from_polygon(Random(8).points(7, 2), basis);
    const auto gap = [&](int r) {
      const Points polygon = curve.elevated(r).points();
      return distance(
          polygon,
          (basis == Basis::cyclic ? curve.reversed() : curve).sample(static_cast<int>(polygon.rows())));
    };
    // First order for the Bézier bases, second for the others.
    const double rate = basis == Basis::bezier || basis == Basis::cyclic ? 9 : 90;
    BOOST_TEST(gap(97) > rate * gap(997));
    BOOST_TEST(gap(997) < 1e-2);
  }
}

double edge_variance(const Points& points) {
  double sum = 0;
  double squares = 0;
  const Eigen::Index count = points.rows();
  for (int i = 0; i < count; ++i) {
    const double edge = (detail::row_of(points, (i + 1) % count) - detail::row_of(points, i)).norm();
    sum += edge;
    squares += edge * edge;
  }
  return squares / count - std::pow(sum / count, 2);
}

BOOST_AUTO_TEST_CASE(the_best_start_minimises_the_change_of_variance) {
  Random random(9);
  int moved = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Basis basis = trial % 2 == 0 ? Basis::tangent1 : Basis::tangent2;
    const int count = random.integer(5, 9);
    const Points points = random.points(count, 2);
    const Points twice = points.replicate(2, 1);
    Points best;
    double least = detail::infinity;
    for (int start = 0; start < count; ++start) {
      const Points candidate =
          TrigCurve::from_polygon(twice.middleRows(start, count), basis).elevated(1).points();
      const double cost = std::abs(edge_variance(candidate) - edge_variance(points));
      // Starts that give one polygon, renumbered, tie; the first of them wins.
      if (cost >= least - 1e-12) continue;
      least = cost;
      best = candidate;
      moved += start;
    }
    BOOST_TEST(distance(TrigCurve::from_polygon(points, basis).elevated_from_best_start(1).points(), best) <=
               1e-12);
  }
  BOOST_TEST(moved > 0);
}

BOOST_AUTO_TEST_CASE(maps_commute_with_evaluation) {
  const Eigen::Matrix3d linear = Random(10).points(3, 3);
  const Vector shift(3, -4, 5);
  const Values t = probe_angles();
  for (const TrigCurve& curve : assorted_curves()) {
    BOOST_TEST_INFO_SCOPE(to_string(curve.basis()) << ' ' << curve.points().rows());
    BOOST_TEST(distance(curve.transformed(linear, shift).evaluate(t),
                        mapped(curve.evaluate(t), linear, shift)) <= 1e-12);
    BOOST_TEST(curve.transformed(2 * Eigen::Matrix3d::Identity(), {1, 2, 0}).dimension() ==
               curve.dimension());
    BOOST_TEST(distance(curve.reversed().evaluate(t), curve.evaluate(-t)) <= 1e-12);
    BOOST_TEST(distance(curve.shifted(0.7).evaluate(t), curve.evaluate(t.array() + 0.7)) <= 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(size_and_place_do_not_hinder_a_change) {
  for (const TrigCurve& near : assorted_curves()) {
    for (const double size : {1e-3, 1e6}) {
      const TrigCurve curve = near.transformed(size * Eigen::Matrix3d::Identity(), {1e6, -2e5, 0});
      for (const Basis basis : all_bases) {
        BOOST_TEST_INFO_SCOPE(to_string(curve.basis()) << ' ' << to_string(basis) << ' ' << size);
        BOOST_TEST(distance(curve.with_basis(basis).elevated(2).sample(31), curve.sample(31)) <=
                   1e-8 + 1e-12 * size);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_change_that_would_lose_the_curve_is_refused) {
  for (const int count : {61, 201, 4001}) {
    const TrigCurve wavy = TrigCurve::from_polygon(Random(11).points(count, 2), Basis::lagrange);
    BOOST_TEST(refuses([&] { wavy.with_basis(Basis::bezier); }, "use tangent2"));
    BOOST_TEST(distance(wavy.with_basis(Basis::tangent2).sample(count), wavy.points()) <= 1e-10);
  }
  // High degree alone is no reason to refuse.
  for (const Basis basis : all_bases) {
    const TrigCurve smooth = ellipse(5, 3, basis).elevated(60);
    BOOST_TEST(distance(smooth.with_basis(Basis::cyclic).sample(9), smooth.sample(9)) <= 1e-12);
  }
  BOOST_TEST(refuses([] { circle(1).elevated(-1); }, "raised"));
  BOOST_TEST(refuses([] { circle(1).elevated(std::numeric_limits<int>::max()); }, "limit"));
  BOOST_TEST(refuses([] { circle(1).elevated_from_best_start(1); }, "tangent1"));
  BOOST_TEST(refuses([] { circle(1).shifted(std::nan("")); }, "finite"));
  BOOST_TEST(refuses([] { circle(1).transformed(Eigen::Matrix3d::Zero()); }, "single point"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
