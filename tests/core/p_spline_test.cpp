#include <cmath>

#include "support/p_splines.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(p_spline_test)

/// The paper's (1), as printed.
double recurrence(const Values& knots, int i, int n, double t) {
  if (n == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto ratio = [](double above, double below) {
    return below == 0 ? 0 : std::sin(above) / std::sin(below);
  };
  return ratio(t - knots[i], knots[i + n] - knots[i]) * recurrence(knots, i, n - 1, t) +
         ratio(knots[i + n + 1] - t, knots[i + n + 1] - knots[i + 1]) * recurrence(knots, i + 1, n - 1, t);
}

/// How far `edited` strays from `original` at equal polar angles, over the size of the curve.
double drift(const PSpline& original, const PSpline& edited) {
  const Values t = Values::LinSpaced(61, edited.domain().low, edited.domain().high);
  const double factor = static_cast<double>(edited.degree()) / original.degree();
  const Points expected = original.evaluate(Values(factor * t));
  return distance(expected, edited.evaluate(t)) / expected.cwiseAbs().maxCoeff();
}

double inside(Random& random, const PSpline& curve) {
  return random.real(curve.domain().low, curve.domain().high);
}

std::ptrdiff_t copies(const PSpline& curve, double knot) {
  return std::count(curve.knots().begin(), curve.knots().end(), knot);
}

void for_random_curves(unsigned seed, int top_degree,
                       const std::function<void(Random&, const PSpline&)>& check) {
  Random random(seed);
  for (int n = 1; n <= top_degree; ++n) {
    for (const PolarEnds ends : all_polar_ends) {
      for (const bool repeats : {false, true}) {
        BOOST_TEST_CONTEXT("degree " << n << ", ends " << static_cast<int>(ends) << ", repeats " << repeats) {
          check(random, random_p_spline(random, n, ends, repeats));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(figure_1_has_the_printed_directions) {
  const PSpline curve = first_polar_figure();
  BOOST_TEST((curve.angles() - listed({0, 0.75, 2.25, 4.5, 6.75, 8.25, 9})).norm() < 1e-15);
  BOOST_TEST(std::abs(curve.points()(2, 1) - 0.22 * std::sin(2.25)) < 1e-16);
  BOOST_TEST((curve.evaluate(3.0) - 0.3 * Vector(std::cos(9), std::sin(9), 0)).norm() < 1e-15);
  BOOST_TEST(trig_b_splines(3, curve.knots(), listed({3}))(0, 6) == 1);
}

BOOST_AUTO_TEST_CASE(figure_2_has_knots_of_multiplicity_4) {
  const PSpline curve =
      PSpline::from_knots(3, listed({0, 0, 0, 0, 0.3, 0.7, 1, 1, 1, 1}), listed({30, 36, 28, 40, 32, 30}));
  const PSpline raised = curve.elevated(2);
  BOOST_TEST(raised.degree() == 6);
  BOOST_TEST(raised.knots().size() == 22);
  BOOST_TEST(copies(raised, 0.15) == 4);
  BOOST_TEST(copies(raised, 0.35) == 4);
  BOOST_TEST(drift(curve, raised) < 1e-14);
  BOOST_TEST(refuses([&] { raised.without_knot(0.15); }, "would change the curve"));
}

BOOST_AUTO_TEST_CASE(evaluation_follows_the_recurrence) {
  for_random_curves(1, 5, [](Random& random, const PSpline& curve) {
    const int n = curve.degree();
    const int count = static_cast<int>(curve.radii().size());
    const int turns = curve.periodic() ? 3 : 1;
    Values knots = curve.knots().replicate(turns, 1);
    for (int i = count; curve.periodic() && i < knots.size(); ++i) knots[i] = knots[i - count] + 2 * pi / n;
    for (int trial = 0; trial < 8; ++trial) {
      const double t = inside(random, curve) + (curve.periodic() ? 2 * pi / n : 0);
      const Eigen::MatrixXd basis = trig_b_splines(n, knots, listed({t}));
      double sum = 0;
      for (int i = 0; i < basis.cols(); ++i) {
        const double value = recurrence(knots, i, n, t);
        BOOST_TEST(std::abs(basis(0, i) - value) < 1e-14);
        sum += value / curve.radii()[i % count];
      }
      BOOST_TEST((curve.evaluate(t) - Vector(std::cos(n * t), std::sin(n * t), 0) / sum).norm() < 1e-11);
    }
  });
}

BOOST_AUTO_TEST_CASE(derivatives_match_differences_and_survive_close_knots) {
  for_random_curves(2, 5, [](Random& random, const PSpline& curve) {
    const double t = inside(random, curve);
    for (int order = 1; order <= 7; ++order) {
      const Vector exact = curve.evaluate(t, order);
      const Vector change = curve.evaluate(t + 1e-6, order - 1) - curve.evaluate(t - 1e-6, order - 1);
      BOOST_TEST((change / 2e-6 - exact).norm() < 1e-6 * exact.norm());
    }
    const PSpline crowded = curve.with_knot(t - 1e-11).with_knot(t + 1e-11);
    for (int order = 1; order < curve.degree(); ++order) {
      const Vector exact = curve.evaluate(t, order);
      BOOST_TEST((crowded.evaluate(t, order) - exact).norm() < 1e-9 * exact.norm());
    }
  });
}

BOOST_AUTO_TEST_CASE(insertion_removal_and_subdivision_keep_the_curve) {
  for_random_curves(3, 7, [](Random& random, const PSpline& curve) {
    const double t = inside(random, curve);
    PSpline edited = curve;
    for (int i = 0; i < curve.degree(); ++i) edited = edited.with_knot(t);
    BOOST_TEST(drift(curve, edited) < 1e-11);
    BOOST_TEST(refuses([&] { edited.with_knot(t); }, "at most"));
    for (int i = 0; i < curve.degree(); ++i) edited = edited.without_knot(t);
    BOOST_TEST((edited.knots() == curve.knots()));
    BOOST_TEST(drift(curve, edited) < 1e-11);
    const auto [before, after] = curve.split(t);
    BOOST_TEST((before.domain().high == t && after.domain().low == t));
    BOOST_TEST(std::max(drift(curve, before), drift(curve, after)) < 1e-11);
    BOOST_TEST(
        refuses([&] { curve.without_knot(curve.knots()[curve.knots().size() / 2]); }, "cannot be removed"));
  });
}

BOOST_AUTO_TEST_CASE(a_closed_curve_is_edited_across_its_seam_and_with_few_knots) {
  for (const int n : {2, 5, 12}) {
    const PSpline curve = PSpline::from_period(n, listed({0.0, 2.0 / n, 4.1 / n}), listed({30, 40, 50}));
    BOOST_TEST(drift(curve, curve.with_knot(-0.1).with_knot(2 * pi / n)) < 1e-11);
    BOOST_TEST(drift(curve, curve.with_knot(-0.1).without_knot(-0.1)) < 1e-11);
    BOOST_TEST(drift(curve, curve.with_knot(0).without_knot(2 * pi / n)) < 1e-11);
    BOOST_TEST(drift(curve, curve.elevated(2)) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(two_hundred_chained_edits_keep_the_curve) {
  for_random_curves(4, 4, [](Random& random, const PSpline& curve) {
    PSpline edited = curve;
    std::vector<double> added;
    for (int step = 0; step < 200; ++step) {
      if (step == 100) {
        edited = edited.elevated(2);
        added.clear();
      } else if (random.integer(0, 7) >= std::ssize(added)) {
        edited = edited.with_knot(added.emplace_back(inside(random, edited)));
      } else {
        const auto knot = added.begin() + random.integer(0, static_cast<int>(added.size()) - 1);
        edited = edited.without_knot(*knot);
        added.erase(knot);
      }
    }
    BOOST_TEST(drift(curve, edited) < 1e-9);
  });
}

BOOST_AUTO_TEST_CASE(elevation_keeps_the_curve_and_its_continuity) {
  for_random_curves(5, 6, [](Random& random, const PSpline& plain) {
    const double t = inside(random, plain);
    for (const PSpline& curve : {plain, plain.with_knot(t).with_knot(t + 1e-9)}) {
      for (int k = 2; k <= 5; ++k) {
        const PSpline raised = curve.elevated(k);
        BOOST_TEST(raised.periodic() == curve.periodic());
        BOOST_TEST(drift(curve, raised) < 1e-11);
        const double knot = curve.knots()[curve.knots().size() / 2];
        BOOST_TEST(raised.degree() - copies(raised, knot / k) == curve.degree() - copies(curve, knot));
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(high_degrees_are_elevated_accurately_or_refused) {
  Random random(6);
  const PSpline high = random_p_spline(random, 15, PolarEnds::closed, false);
  BOOST_TEST(drift(high, high.elevated(13)) < 1e-11);
  const PSpline extreme = random_p_spline(random, 80, PolarEnds::closed, false);
  BOOST_TEST(refuses([&] { extreme.elevated(2); }, "elevation"));
}

BOOST_AUTO_TEST_CASE(conics_follow_their_polar_equation) {
  const auto check = [](const PSpline& curve, double e) {
    for (const double t : Values::LinSpaced(101, curve.domain().low, curve.domain().high).eval()) {
      const double radius = 20 / (1 + e * std::cos(2 * t));
      BOOST_TEST((curve.evaluate(t) / radius - Vector(std::cos(2 * t), std::sin(2 * t), 0)).norm() < 1e-12);
    }
  };
  for (const double e : {0.0, 0.6, 0.999}) {
    check(focal_conic(20, e), e);
    check(focal_conic_arc(20, e, {-4, 3.5}), e);
  }
  check(focal_conic_arc(20, 1, {-3, 2}), 1);
  check(focal_conic_arc(20, 2, {2 * pi - 2, 2 * pi + 2}), 2);
  BOOST_TEST(focal_conic(20, 0.6).area() == pi * 31.25 * 25, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(focal_conic(20, 0).length() == 40 * pi, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(refuses([] { focal_conic(20, 1); }, "does not close"));
  BOOST_TEST(refuses([] { focal_conic_arc(20, 2, {0, 2.1}); }, "finite radius"));
  BOOST_TEST(refuses([] { focal_conic_arc(20, 1, {-pi, 0}); }, "finite radius"));
}

BOOST_AUTO_TEST_CASE(a_plane_places_the_curve) {
  const PSpline line = PSpline::from_bezier({0, pi / 2}, listed({3, 4}), {{1, 2, 3}, {0, 2, 0}, {5, 0, 0}});
  BOOST_TEST(line.dimension() == 3);
  BOOST_TEST((line.evaluate(0.0) - Vector(1, 5, 3)).norm() < 1e-14);
  BOOST_TEST((line.with_radius(1, 6).evaluate(pi / 2) - Vector(1, 2, 9)).norm() < 1e-14);
  BOOST_TEST(line.length() == 5, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(broken_constraints_are_refused) {
  const auto open = [](int n, const std::vector<double>& knots, const std::vector<double>& radii) {
    return [=] { PSpline::from_knots(n, listed(knots), listed(radii)); };
  };
  BOOST_TEST(refuses(open(0, {0, 1}, {1}), "degree"));
  BOOST_TEST(refuses(open(1, {0, 0, 1}, {1, 1}), "need 4 knots"));
  BOOST_TEST(refuses(open(1, {0, 0, pi, pi}, {1, 1}), "less than pi apart"));
  BOOST_TEST(refuses(open(1, {0, 1, 0.5, 2}, {1, 1}), "must not decrease"));
  BOOST_TEST(refuses(open(1, {0, 0, NAN, 2}, {1, 1}), "knots[2]"));
  BOOST_TEST(refuses(open(1, {0, 0, 1, 1}, {1, -1}), "radii[1] must be positive"));
  BOOST_TEST(refuses(open(1, {0, 0, 0, 1, 1}, {1, 1, 1}), "end span is empty"));
  BOOST_TEST(refuses(open(1, {0, 0, 1, 1, 2, 2}, {1, 1, 1, 1}), "at most 1"));
  const Values ones = Values::Ones(3);
  BOOST_TEST(refuses([&] { PSpline::from_period(2, listed({0, 1, pi}), ones); }, "its period"));
  BOOST_TEST(refuses([&] { PSpline::from_period(1, listed({0, 1, 2}), ones); }, "less than pi apart"));
  BOOST_TEST(refuses([&] { PSpline::from_bezier({0, 1}, ones, {{0, 0, 0}, {1, 0, 1}}); }, "right angles"));
  const PSpline curve = first_polar_figure();
  BOOST_TEST(refuses([&] { curve.without_knot(1.4); }, "the nearest is 1.5"));
  BOOST_TEST(refuses([&] { curve.without_knot(1.5); }, "would change the curve"));
  BOOST_TEST(refuses([&] { curve.split(3); }, "strictly inside"));
  BOOST_TEST(refuses([&] { curve.elevated(2'000'000'000); }, "limit"));
  BOOST_TEST(refuses([&] { curve.with_radius(7, 1); }, "no control point 7"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
