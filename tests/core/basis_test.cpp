#include <cmath>

#include "core/reference.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(basis_test)

BOOST_AUTO_TEST_CASE(each_basis_matches_its_direct_formula) {
  Random random(1);
  for (const Basis basis : all_bases) {
    for (const int count : {3, 4, 5, 6, 7, 12, 29, 58, 101, 200, 201}) {
      for (const bool weighted : {false, true}) {
        if (basis == Basis::fourier && count % 2 == 0) continue;
        const Points points = random.points(count, random.integer(2, 3));
        Values weights = weighted ? random.values(count, 0.7, 1.3) : Values();
        if (weighted && basis == Basis::fourier) weights[0] = 2 * count;
        const TrigCurve curve = TrigCurve::from_polygon(points, basis, weights);
        const Points expected = trace(probe_angles(), [&](double t) {
          const Values functions = basis_functions(basis, count, t);
          if (!weighted || basis != Basis::fourier) return blend(functions, points, weights);
          return Vector(blend(functions, points, {}) / functions.dot(weights));
        });
        BOOST_TEST_INFO_SCOPE(to_string(basis) << ' ' << count << ' ' << weighted);
        BOOST_TEST(distance(curve.evaluate(probe_angles()), expected) <= 1e-12);
        BOOST_TEST(distance(curve.sample(7), curve.evaluate(detail::uniform_angles(7))) <= 1e-12);
        BOOST_TEST(distance(curve.points(), points) == 0);
        BOOST_TEST(curve.degree() == count / 2);
        BOOST_TEST(curve.rational() == weighted);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(weight_zero_makes_a_control_vector) {
  Random random(2);
  for (const Basis basis : {Basis::bezier, Basis::cyclic, Basis::tangent2}) {
    const Points points = random.points(7, 2).array() + 3;
    Values weights = random.values(7, 0.8, 1.2);
    weights[2] = 0;
    const Points expected =
        trace(probe_angles(), [&](double t) { return blend(basis_functions(basis, 7, t), points, weights); });
    BOOST_TEST(distance(TrigCurve::from_polygon(points, basis, weights).evaluate(probe_angles()), expected) <=
               1e-12);
  }
}

BOOST_AUTO_TEST_CASE(lagrange_takes_any_nodes) {
  Random random(3);
  for (const int count : {3, 4, 9, 10, 200, 201}) {
    for (const bool weighted : {false, true}) {
      const Points points = random.points(count, 3);
      const Values weights = weighted ? random.values(count, 0.9, 1.1) : Values();
      const Values nodes = random.values(count, -1.2, 1.2) / count - detail::uniform_angles(count);
      const TrigCurve curve = TrigCurve::from_nodes(points, nodes, weights);
      BOOST_TEST(distance(curve.evaluate(nodes), points) <= 1e-12);
      if (count % 2 == 0) continue;
      const Points expected = trace(
          probe_angles(), [&](double t) { return blend(cardinal_functions(nodes, t), points, weights); });
      BOOST_TEST(distance(curve.evaluate(probe_angles()), expected) <= 1e-12);
    }
  }
  const Points even = random.points(8, 2);
  BOOST_TEST(distance(TrigCurve::from_nodes(even, detail::uniform_angles(8)).sample(50),
                      TrigCurve::from_polygon(even, Basis::lagrange).sample(50)) <= 1e-13);
}

BOOST_AUTO_TEST_CASE(fourier_rows_count_from_harmonic_zero) {
  const TrigCurve curve = TrigCurve::from_fourier(Points{{1, 2}, {3, 0}}, Points{{0, 0}, {0, 4}, {5, 0}},
                                                  Values{{2, 0.5}}, Values{{0, 0, 0.25}});
  const Points expected = trace(probe_angles(), [](double t) -> Vector {
    return Vector(1 + 3 * std::cos(t) + 5 * std::sin(2 * t), 2 + 4 * std::sin(t), 0) /
           (2 + 0.5 * std::cos(t) + 0.25 * std::sin(2 * t));
  });
  BOOST_TEST(distance(curve.evaluate(probe_angles()), expected) <= 1e-13);
}

BOOST_AUTO_TEST_CASE(a_triangle_gives_its_steiner_inellipse) {
  const Points triangle{{0, 0}, {40, 0}, {10, 30}};
  const TrigCurve curve = TrigCurve::from_polygon(triangle, Basis::bezier);
  BOOST_TEST(distance(curve.evaluate(Values{{pi / 3, pi, 5 * pi / 3}}), Points{{20, 0}, {25, 15}, {5, 15}}) <=
             1e-13);
  BOOST_TEST(std::abs(curve.area() - 600 * pi / std::sqrt(27.0)) <= 1e-11);
}

BOOST_AUTO_TEST_CASE(a_regular_polygon_gives_a_smaller_circle) {
  for (const int n : {1, 2, 3, 10, 100}) {
    const Points polygon = trace(detail::uniform_angles(2 * n + 1),
                                 [](double t) { return Vector(7 * std::cos(t), 7 * std::sin(t), 0); });
    const Values radii = TrigCurve::from_polygon(polygon, Basis::cyclic).sample(64).rowwise().norm();
    BOOST_TEST((radii.array() - 7.0 * n / (n + 1)).abs().maxCoeff() <= 1e-13);
  }
}

// 2024, (9), with ω = count/2π.
BOOST_AUTO_TEST_CASE(tangents_follow_the_edges) {
  Random random(4);
  for (const int d : {1, 2}) {
    for (const int count : {3, 4, 7, 10, 200, 201}) {
      const Points points = random.points(count, 3);
      const TrigCurve curve = TrigCurve::from_polygon(points, d == 1 ? Basis::tangent1 : Basis::tangent2);
      double worst = 0;
      for (int i = 0; i < count; ++i) {
        const Vector edge =
            detail::row_of(points, (i + 1) % count) - detail::row_of(points, (i + 1 - d + count) % count);
        worst = std::max(
            worst, (curve.evaluate((2 + 2 * i - d) * pi / count, 1) * 2 * pi * d / count - edge).norm());
      }
      BOOST_TEST(worst <= 1e-12);
    }
  }
}

int sign_changes(const Values& values) {
  int changes = 0;
  for (int i = 0; i < values.size(); ++i)
    changes += (values[i] < 0) != (values[(i + 1) % values.size()] < 0) ? 1 : 0;
  return changes;
}

BOOST_AUTO_TEST_CASE(bezier_curves_keep_the_hull_and_diminish_variation) {
  Random random(5);
  for (int trial = 0; trial < 200; ++trial) {
    const int count = random.integer(3, 30);
    const Points points = random.points(count, 3);
    const Values weights = trial % 3 == 0 ? random.values(count, 0.1, 5) : Values();
    const Points curve =
        TrigCurve::from_polygon(points, trial % 2 == 0 ? Basis::bezier : Basis::cyclic, weights).sample(360);
    for (int plane = 0; plane < 10; ++plane) {
      const Values normal = random.values(3, -1, 1);
      const double level = random.real(-0.3, 0.3);
      const Values of_curve = (curve * normal).array() - level;
      const Values of_polygon = (points * normal).array() - level;
      BOOST_TEST(of_curve.maxCoeff() <= of_polygon.maxCoeff());
      BOOST_TEST(sign_changes(of_curve) <= sign_changes(of_polygon));
    }
  }
}

BOOST_AUTO_TEST_CASE(classic_curves_are_exact_in_every_basis) {
  const auto rolled = [](double centre, double arm, int turns) {
    return [=](double t) {
      return Vector(centre * std::cos(t) + arm * std::cos(turns * t),
                    centre * std::sin(t) + arm * std::sin(turns * t), 0);
    };
  };
  for (const Basis basis : all_bases) {
    const auto miss = [&](const TrigCurve& curve, const std::function<Vector(double)>& path) {
      const int count = static_cast<int>(curve.points().rows());
      return distance(trace(probe_angles(), path), trace(probe_angles(), [&](double t) {
                        return blend(basis_functions(basis, count, t), curve.points(), {});
                      }));
    };
    BOOST_TEST_INFO_SCOPE(to_string(basis));
    BOOST_TEST(miss(circle(3, basis), rolled(3, 0, 0)) <= 1e-12);
    BOOST_TEST(miss(ellipse(5, 3, basis), rolled(4, 1, -1)) <= 1e-12);
    BOOST_TEST(miss(epicycloid(3, 3, basis), rolled(4, -1, 4)) <= 1e-12);
    BOOST_TEST(miss(hypocycloid(4, 4, basis), rolled(3, 1, -3)) <= 1e-12);
    BOOST_TEST(miss(epitrochoid(3, 3, 0.5, basis), rolled(4, -0.5, 4)) <= 1e-12);
    BOOST_TEST(miss(hypotrochoid(4, 4, 2, basis), rolled(3, 2, -3)) <= 1e-12);
    BOOST_TEST(miss(lissajous({1, 2, 3}, {3, -2, 1}, {0.1, 0.2, 0.3}, basis), [](double t) {
                 return Vector(std::sin(3 * t + 0.1), 2 * std::sin(0.2 - 2 * t), 3 * std::sin(t + 0.3));
               }) <= 1e-12);
    BOOST_TEST(miss(torus_knot(2, 3, 3, 1, basis), [](double t) {
                 const double radius = 3 + std::cos(3 * t);
                 return Vector(radius * std::cos(2 * t), radius * std::sin(2 * t), std::sin(3 * t));
               }) <= 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(bad_curves_are_refused) {
  const Points triangle{{0, 0}, {40, 0}, {10, 30}};
  const auto refused = [](const Points& points, const Values& weights, const char* words) {
    return refuses([&] { TrigCurve::from_polygon(points, Basis::bezier, weights); }, words);
  };
  BOOST_TEST(refused(Points{{0, 0}, {1, 1}}, {}, "at least 3 points"));
  BOOST_TEST(refused(Points::Ones(3, 4), {}, "2 or 3 coordinates"));
  BOOST_TEST(refused(Points{{0, 0}, {1, std::nan("")}, {2, 0}}, {}, "points[1]"));
  BOOST_TEST(refused(triangle * 1e200, {}, "limit"));
  BOOST_TEST(refused(Points::Constant(7, 3, 0.1), {}, "single point"));
  BOOST_TEST(refused(Points::Constant(3, 2, 1e6), Values{{1, 2, 3}}, "single point"));
  BOOST_TEST(refused(Points::Zero(200'003, 2), {}, "limit"));
  BOOST_TEST(refused(triangle, Values{{1, 1}}, "2 weights for 3 points"));
  BOOST_TEST(refused(triangle, Values{{1, detail::infinity, 1}}, "weights[1]"));
  BOOST_TEST(refused(triangle, Values{{0, 0, 0}}, "denominator"));
  BOOST_TEST(refused(triangle, Values{{1, -3, 1}}, "denominator"));
  // This denominator touches zero without changing sign.
  BOOST_TEST(refused(triangle, Values{{0, 1, 0}}, "denominator"));
  BOOST_TEST(refuses(
      [] {
        TrigCurve::from_polygon(Points{{0, 0}, {1, 1}, {0, 0}, {1, 1}}, Basis::tangent2);
      },
      "single point"));
  BOOST_TEST(refuses([&] { TrigCurve::from_nodes(triangle, Values{{0, 1, 2 * pi}}); }, "same angle"));
  BOOST_TEST(refuses([&] { TrigCurve::from_nodes(triangle, Values{{0, 1}}); }, "2 nodes for 3"));
  BOOST_TEST(
      refuses([] { TrigCurve::from_nodes(Random(1).points(31, 2), Values::LinSpaced(31, 0, 1)); }, "uneven"));
  BOOST_TEST(refuses([&] { TrigCurve::from_fourier(triangle, Points::Ones(2, 2)); }, "sin[0]"));
  BOOST_TEST(refuses([] { circle(-1); }, "positive"));
  BOOST_TEST(refuses([] { torus_knot(2, 4, 3, 1); }, "coprime"));
  BOOST_TEST(refuses([] { parse_basis("spline"); }, "tangent2"));
  BOOST_TEST((parse_basis("Tangent1") == Basis::tangent1));
}

BOOST_AUTO_TEST_CASE(a_basis_without_a_row_is_refused) {
  const Points corners{{0, 0}, {1, 0}, {0, 1}};
  BOOST_TEST(refuses([&] { TrigCurve::from_polygon(corners, static_cast<Basis>(99)); }, "no basis"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
