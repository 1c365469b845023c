#include <cmath>

#include "forms/polar/p_spline_data.hpp"
#include "modelling/split.hpp"
#include "nurbs/open_forms.hpp"
#include "support/p_splines.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(p_spline_form_test)

/// The largest distance to a curve about the origin, across the curve, at equal polar angles.
double polar_deviation(const PSpline& curve, const NurbsCurve& nurbs) {
  const Points points = nurbs.evaluate(Values::LinSpaced(151, nurbs.domain().low, nurbs.domain().high));
  const auto [low, high] = curve.domain();
  double angle = low * curve.degree();
  double worst = 0;
  for (int i = 0; i < points.rows(); ++i) {
    const double direction = std::atan2(points(i, 1), points(i, 0));
    angle = direction + 2 * pi * std::round((angle - direction) / (2 * pi));
    const double t = std::clamp(angle / curve.degree(), low, high);
    const Vector offset = detail::row_of(points, i) - curve.evaluate(t);
    worst = std::max(worst, detail::cross(offset, curve.evaluate(t, 1).normalized()).norm());
  }
  BOOST_TEST(std::abs(angle - high * curve.degree()) < 1e-6);
  return worst;
}

BOOST_AUTO_TEST_CASE(figure_1_has_the_printed_weights_and_knots) {
  const PSpline curve = first_polar_figure();
  const detail::PolarNurbs nurbs = detail::direct_nurbs(detail::reciprocal_of(curve), {});
  const Values printed = listed({1, 0.09668, 0.00933, 0.00066, 0.00933, 0.09668, 1});
  // The paper's knots are misprinted as 0.4666... and 0.5333...
  const Values knots = listed({0, 0, 0, 0, 0.466968, 0.5, 0.533032, 1, 1, 1, 1});
  BOOST_TEST((nurbs.weights / nurbs.weights[0] - printed).cwiseAbs().maxCoeff() < 1e-5);
  BOOST_TEST((nurbs.knots - knots).cwiseAbs().maxCoeff() < 5e-7);
  BOOST_TEST(distance(nurbs.poles, curve.points()) < 1e-15);

  const NurbsCurve split = detail::nurbs_of(curve, {}, 1e-9);
  // The curve's own radius varies 3 to 1, and the weights with it; the rest is the formula's spread.
  const Values spread = split.weights.cwiseProduct(split.poles.rowwise().norm());
  BOOST_TEST(spread.maxCoeff() < 2 * spread.minCoeff());
  BOOST_TEST(polar_deviation(curve, split) <= split.error_bound);
}

BOOST_AUTO_TEST_CASE(random_curves_are_exact_and_no_edge_holds_a_corner) {
  Random random(1);
  for (const int n : {1, 2, 3, 4, 7, 12, 25}) {
    for (const PolarEnds ends : all_polar_ends) {
      for (const bool repeats : {false, true}) {
        const PSpline curve = random_p_spline(random, n, ends, repeats);
        const NurbsCurve nurbs = detail::nurbs_of(curve, {}, 1e-7);
        BOOST_TEST((nurbs.exact && nurbs.degree == n));
        BOOST_TEST(polar_deviation(curve, nurbs) <= nurbs.error_bound);
        BOOST_TEST(nurbs.error_bound < 1e-9);
        BOOST_TEST(nurbs.weights.minCoeff() > 0.2);
        BOOST_TEST((nurbs.poles.topRows(1) == nurbs.poles.bottomRows(1)) == curve.periodic());
        for (const NurbsCurve& edge : detail::chain_cut_at(nurbs, detail::corner_cuts(nurbs))) {
          const std::vector<int>& counts = edge.multiplicities;
          BOOST_TEST(std::all_of(counts.begin() + 1, counts.end() - 1, [&](int count) { return count < n; }));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(cuts_fall_on_knots_and_close_knots_cost_no_accuracy) {
  const PSpline ellipse = focal_conic(40, 0.6);
  BOOST_TEST(detail::nurbs_of(ellipse, {}, 1e-9).multiplicities == (std::vector{3, 1, 2, 1, 3}));
  const PSpline crowded = ellipse.with_knot(pi / 2 + 1e-12).with_knot(0.3).with_knot(0.3 + 1e-10);
  const NurbsCurve nurbs = detail::nurbs_of(crowded, {}, 1e-9);
  BOOST_TEST(polar_deviation(ellipse, nurbs) <= nurbs.error_bound);
  BOOST_TEST(refuses([&] { detail::nurbs_of(ellipse, {}, 1e-15); }, "finer than doubles"));
}

BOOST_AUTO_TEST_CASE(high_degrees_are_approximated_within_the_bound) {
  Random random(2);
  for (const PolarEnds ends : all_polar_ends) {
    const PSpline curve = random_p_spline(random, 3, ends, true).elevated(10);
    const NurbsCurve nurbs = detail::nurbs_of(curve, {}, 1e-6);
    BOOST_TEST((!nurbs.exact && nurbs.degree == 7 && nurbs.error_bound <= 1e-6));
    BOOST_TEST(polar_deviation(curve, nurbs) <= nurbs.error_bound);
    BOOST_TEST((nurbs.poles.topRows(1) == nurbs.poles.bottomRows(1)) == curve.periodic());
    BOOST_TEST(refuses([&] { detail::nurbs_of(curve, {.exact = true}, 1e-6); }, "degree 30"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
