#include <cmath>

#include "core/reference.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(curve_measure_test)

namespace tt = boost::test_tools;

/// An ellipse about its focus: radius p/(1 + e cos t) with p = 1.
TrigCurve orbit(double e) {
  return TrigCurve::from_fourier(Points{{0, 0}, {1, 0}}, Points{{0, 0}, {0, 1}}, Values{{1, e}});
}

BOOST_AUTO_TEST_CASE(derivatives_of_any_order) {
  const TrigCurve curve = lissajous({1, 2, 3}, {3, 2, 1}, {0.1, 0.2, 0.3}, Basis::tangent2);
  for (int order = 0; order <= 12; ++order) {
    const Points expected = trace(probe_angles(), [&](double t) {
      const auto wave = [&](int k, double phase) {
        return std::pow(k, order) * std::sin(k * t + phase + order * pi / 2);
      };
      return Vector(wave(3, 0.1), 2 * wave(2, 0.2), 3 * wave(1, 0.3));
    });
    BOOST_TEST(distance(curve.evaluate(probe_angles(), order), expected) <= 1e-13 * std::pow(3, order));
  }
}

// 1/(1 - a e^{it}) is a rational circle, and the sum of (a e^{it})^k.
BOOST_AUTO_TEST_CASE(derivatives_of_a_quotient) {
  const double a = 0.3;
  const TrigCurve curve =
      TrigCurve::from_fourier(Points{{1, 0}, {-a, 0}}, Points{{0, 0}, {0, a}}, Values{{1 + a * a, -2 * a}});
  for (int order = 0; order <= 6; ++order) {
    const Points expected = trace(probe_angles(), [&](double t) {
      Vector sum = Vector::Zero();
      for (int k = 0; k < 80; ++k)
        sum += std::pow(a, k) * std::pow(k, order) *
               Vector(std::cos(k * t + order * pi / 2), std::sin(k * t + order * pi / 2), 0);
      return sum;
    });
    BOOST_TEST(distance(curve.evaluate(probe_angles(), order), expected) <= 1e-13 * std::pow(4, order));
  }
  BOOST_TEST(curve.curvature(1.1) == (1 - a * a) / a, tt::tolerance(1e-13));
  BOOST_TEST(curve.length() == 2 * pi * a / (1 - a * a), tt::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(frame_curvature_and_torsion) {
  const TrigCurve oval = ellipse(5, 3);
  const TrigCurve saddle = lissajous({1, 1, 1}, {1, 1, 2}, {pi / 2, 0, 0});
  for (const double t : probe_angles()) {
    const double s = std::sin(t);
    const double c = std::cos(t);
    const double speed = std::hypot(5 * s, 3 * c);
    BOOST_TEST(oval.curvature(t) == 15 / std::pow(speed, 3), tt::tolerance(1e-13));
    BOOST_TEST(oval.reversed().curvature(-t) == -oval.curvature(t), tt::tolerance(1e-13));
    BOOST_TEST((oval.normal(t) * speed + Vector(3 * c, 5 * s, 0)).norm() <= 1e-13);
    BOOST_TEST(oval.torsion(t) == 0);

    const double s2 = std::sin(2 * t);
    const double c2 = std::cos(2 * t);
    const Vector turn(2 * s * c2 - 4 * c * s2, -2 * c * c2 - 4 * s * s2, 1);
    BOOST_TEST(saddle.curvature(t) == turn.norm() / std::pow(1 + 4 * c2 * c2, 1.5), tt::tolerance(1e-13));
    BOOST_TEST(saddle.torsion(t) == -6 * c2 / turn.squaredNorm(), tt::tolerance(1e-12));
    BOOST_TEST((saddle.binormal(t) - turn.normalized()).norm() <= 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(the_frame_at_many_parameters) {
  const Values t = probe_angles();
  for (const TrigCurve& curve : {ellipse(5, 3).reversed(), torus_knot(2, 3, 10, 3)}) {
    const Points tangents = curve.tangent(t);
    const Points normals = curve.normal(t);
    const Points binormals = curve.binormal(t);
    const Points bends = curve.curvature_vector(t);
    const Values curvatures = curve.curvature(t);
    const Values torsions = curve.torsion(t);
    // The Frenet equations, by central differences.
    const double h = 1e-5;
    const Values before = t.array() - h;
    const Values after = t.array() + h;
    const Values steps = 2 * h * curve.evaluate(t, 1).rowwise().norm();
    const Points tangent_steps = curve.tangent(after) - curve.tangent(before);
    const Points binormal_steps = curve.binormal(after) - curve.binormal(before);
    for (Eigen::Index i = 0; i < t.size(); ++i) {
      BOOST_TEST((tangent_steps.row(i) / steps[i] - bends.row(i)).norm() <= 1e-8);
      BOOST_TEST((binormal_steps.row(i) / steps[i] + torsions[i] * normals.row(i)).norm() <= 1e-8);
      BOOST_TEST((curvatures[i] * normals.row(i) - bends.row(i)).norm() <= 1e-14);
      BOOST_TEST((tangents.row(i).transpose() - curve.tangent(t[i])).norm() <= 1e-14);
      BOOST_TEST((binormals.row(i).transpose() - curve.binormal(t[i])).norm() <= 1e-13);
    }
    BOOST_TEST(curve.normal(Values()).rows() == 0);
  }
  const TrigCurve astroid = hypocycloid(2, 4);
  BOOST_CHECK_THROW(astroid.curvature(Values::LinSpaced(3, -0.1, 0.1)), Error);
  BOOST_TEST(astroid.curvature_vector(0).norm() == 0);
  BOOST_TEST(astroid.curvature_vector(pi / 4).norm() == 1.0 / 3, tt::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(length_and_area) {
  const auto close = tt::tolerance(1e-12);
  BOOST_TEST(circle(3).length() == 6 * pi, close);
  BOOST_TEST(ellipse(5, 3).length() == 20 * elliptic_e(0.8), close);
  for (const int n : {3, 4, 7, 50}) {
    // The phase moves the cusps off the quadrature's panel ends.
    BOOST_TEST(hypocycloid(2, n).shifted(0.1).length() == 16.0 * (n - 1) / n, close);
    BOOST_TEST(epicycloid(2, n).length() == 16.0 * (n + 1) / n, close);
    BOOST_TEST(hypocycloid(2, n).area() == 4 * pi * (n - 1) * (n - 2) / (n * n), close);
    BOOST_TEST(epicycloid(2, n).area() == 4 * pi * (n + 1) * (n + 2) / (n * n), close);
  }
  for (const double e : {0.5, 0.99}) {
    BOOST_TEST(orbit(e).area() == pi / std::pow(1 - e * e, 1.5), close);
    BOOST_TEST(orbit(e).length() == 4 * elliptic_e(e) / (1 - e * e), close);
  }
  const TrigCurve speck = circle(1e-3).transformed(Eigen::Matrix3d::Identity(), {1e6, 1e6, 1e6});
  BOOST_TEST(speck.length() == 2e-3 * pi, close);
  BOOST_TEST(speck.area() == 1e-6 * pi, tt::tolerance(1e-7));
}

BOOST_AUTO_TEST_CASE(length_counts_every_turn_of_a_retraced_segment) {
  Random random(13);
  for (int trial = 0; trial < 200; ++trial) {
    const int k = random.integer(1, 9);
    BOOST_TEST(lissajous({1, 0, 0}, {k, 0, 0}, {random.real(0, 7), 0, 0}).length() == 4.0 * k,
               tt::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(the_box_is_tight) {
  const Box box = lissajous({1, 2, 3}, {7, 4, 5}, {0.1, 0.2, 0.3}).bounding_box();
  BOOST_TEST((box.high - Vector(1, 2, 3)).norm() + (box.low + Vector(1, 2, 3)).norm() <= 1e-13);
  const Box eccentric = orbit(0.99).bounding_box();
  BOOST_TEST(eccentric.low.x() == -100.0, tt::tolerance(1e-12));
  BOOST_TEST(eccentric.high.y() == 1 / std::sqrt(1 - 0.99 * 0.99), tt::tolerance(1e-12));

  Random random(12);
  for (int trial = 0; trial < 40; ++trial) {
    const int count = random.integer(3, 20);
    const TrigCurve curve = TrigCurve::from_polygon(random.points(count, 3), polygon_bases[trial % 5],
                                                    random.values(count, 0.7, 1.3));
    const Vector gap = curve.bounding_box().high - Vector(curve.sample(8192).colwise().maxCoeff());
    BOOST_TEST(gap.minCoeff() >= -1e-13);
    BOOST_TEST(gap.maxCoeff() <= 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(a_tilted_curve_finds_its_plane) {
  const Eigen::Matrix3d tilt{{1, 0, 0}, {0, 0.8, -0.6}, {0, 0.6, 0.8}};
  const TrigCurve curve = ellipse(5, 3).transformed(tilt, {1, 2, 3});
  BOOST_TEST((curve.plane().value().normal - Vector(0, -0.6, 0.8)).norm() <= 1e-13);
  BOOST_TEST(curve.area() == 15 * pi, tt::tolerance(1e-13));
  BOOST_TEST(!torus_knot(2, 3, 3, 1e-6).plane().has_value());
}

BOOST_AUTO_TEST_CASE(questions_without_an_answer_are_refused) {
  BOOST_TEST(refuses([] { hypocycloid(4, 4).tangent(pi / 2); }, "stands still"));
  BOOST_TEST(refuses([] { lissajous({1, 2, 3}, {1, 1, 1}, {0, 0, 0}).torsion(0.3); }, "straight"));
  BOOST_TEST(refuses([] { circle(1).evaluate(std::nan("")); }, "finite"));
  BOOST_TEST(refuses([] { circle(1).evaluate(0.0, -1); }, "order"));
  BOOST_TEST(refuses([] { epicycloid(1, 9).evaluate(0.3, 900); }, "overflows"));
  BOOST_TEST(refuses([] { circle(1).sample(0); }, "samples"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
