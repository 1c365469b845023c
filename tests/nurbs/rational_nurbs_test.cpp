#include <algorithm>
#include <cfloat>
#include <cmath>

#include "numeric/wide.hpp"
#include "nurbs/approximate.hpp"
#include "nurbs/open_forms.hpp"
#include "support/support.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(rational_nurbs_test)

/// Checks measured error ≤ bound ≤ tolerance, and that the curve is one smooth edge.
NurbsCurve converted(const RationalCurve& curve, double tolerance, const NurbsOptions& options = {}) {
  NurbsCurve nurbs = detail::nurbs_of(curve, options, tolerance);
  const Values t = Values::LinSpaced(1501, 0, 1);
  const double error = distance(nurbs.evaluate(t), curve.evaluate(t));
  BOOST_TEST_MESSAGE("degree " << curve.degree() << ", exact " << nurbs.exact << ", " << nurbs.poles.rows()
                               << " poles: " << error << " <= " << nurbs.error_bound << " <= " << tolerance);
  BOOST_TEST(error <= nurbs.error_bound);
  BOOST_TEST(nurbs.error_bound <= tolerance);
  BOOST_TEST(nurbs.weights.minCoeff() > 0);
  BOOST_TEST(std::count(nurbs.multiplicities.begin(), nurbs.multiplicities.end(), 1) ==
             nurbs.knots.size() - 2);
  return nurbs;
}

RationalCurve random_bezier(Random& random, int degree, double size, double offset = 0) {
  const Points points = size / 2 * random.points(degree + 1, 3).array() + offset;
  return RationalCurve::from_bezier(points, random.values(degree + 1, 0.5, 2));
}

RationalCurve berrut(Random& random, int degree) {
  return RationalCurve::from_barycentric(50 * random.points(degree + 1, 3),
                                         Values::LinSpaced(degree + 1, 0, 1), Values::Ones(degree + 1));
}

BOOST_AUTO_TEST_CASE(the_semicircle_takes_one_knot) {
  const auto half = RationalCurve::from_bezier(Points{{50, 0}, {0, 50}, {-50, 0}}, Values{{1, 0, 1}});
  const NurbsCurve nurbs = converted(half, 1e-11, {.exact = true});
  BOOST_TEST(distance(nurbs.poles, Points{{50, 0}, {50, 50}, {-50, 50}, {-50, 0}}) == 0);
  BOOST_TEST((nurbs.weights == Values{{1, 0.5, 0.5, 1}}));
}

BOOST_AUTO_TEST_CASE(both_bases_are_exact_up_to_degree_25) {
  Random random(1);
  for (const int degree : {1, 2, 3, 6, 11, 24, 25}) {
    const RationalCurve curve = random_bezier(random, degree, 100);
    BOOST_TEST(distance(converted(curve, 1e-10).poles, curve.points()) == 0);
    BOOST_TEST(converted(curve.with_basis(Basis::barycentric), 1e-10).exact);
    BOOST_TEST(converted(curve.with_basis(Basis::barycentric).moved(degree / 2, {30, 30, 30}), 2e-10).exact);
    if (degree == 1) continue;
    const int k = degree / 2;
    BOOST_TEST(converted(curve.with_weight(k, 0.8 * curve.weight_range(k).low), 1e-10).exact);
  }
}

BOOST_AUTO_TEST_CASE(an_ill_conditioned_bezier_form_gives_way_to_a_spline) {
  // On equally spaced nodes, the denominator of Berrut's interpolant varies by about 2^degree.
  Random random(3);
  for (const int degree : {3, 6, 11, 18}) BOOST_TEST(converted(berrut(random, degree), 1e-9).exact);
  const RationalCurve curve = berrut(random, 25);
  if constexpr (LDBL_MANT_DIG > 64) {  // as on Linux for Arm, whose 113 bits are enough for this
    BOOST_TEST(converted(curve, 1e-9).exact);
    return;
  }
  BOOST_TEST(!converted(curve, 1e-9).exact);
  BOOST_TEST(refuses([&] { detail::nurbs_of(curve, {.exact = true}, 1e-3); }, "ill-conditioned"));
}

BOOST_AUTO_TEST_CASE(the_bound_holds_close_to_a_pole) {
  const double weight = 5.828;
  const NurbsCurve nurbs =
      detail::nurbs_of(RationalCurve::from_barycentric(Points{{-50, 0}, {0, 50}, {50, 0}},
                                                       Values{{0, 0.5, 1}}, Values{{weight, 1, 1}}),
                       {.exact = true}, 1e-5);
  // Formula (3) in doubles would lose more here than the NURBS does.
  double error = 0;
  for (const double t : Values(Values::LinSpaced(3000, 0.001, 0.999))) {
    const detail::Wide a = weight / detail::Wide{t};
    const detail::Wide b = -1 / (t - detail::Wide{0.5});
    const detail::Wide c = 1 / (t - detail::Wide{1});
    const Points point{
        {static_cast<double>(50 * (c - a) / (a + b + c)), static_cast<double>(50 * b / (a + b + c))}};
    error = std::max(error, distance(nurbs.evaluate(Values{{t}}), point));
  }
  BOOST_TEST(error <= nurbs.error_bound);
}

BOOST_AUTO_TEST_CASE(higher_degrees_meet_the_tolerance) {
  Random random(2);
  for (const double size : {1e-3, 100.0, 1e6}) {
    const RationalCurve curve = random_bezier(random, 26, size, 1000 * size);
    BOOST_TEST(!converted(curve, 1e-8 * size).exact);
    BOOST_TEST(refuses([&] { detail::nurbs_of(curve, {.exact = true}, size); }, "limit of 25"));
    BOOST_TEST(refuses([&] { detail::nurbs_of(curve, {}, 1e-14 * size); }, "finer than doubles"));
  }
  const RationalCurve curve = random_bezier(random, 30, 100);
  for (const int degree : {2, 3, 12, 25})
    BOOST_TEST(converted(curve, 1e-3, {.degree = degree}).degree == degree);
  converted(curve, 1e-9);
  converted(random_bezier(random, 80, 100).with_basis(Basis::barycentric), 1e-6);
  converted(berrut(random, 80), 1e-5);
}

BOOST_AUTO_TEST_CASE(pieces_are_joined_at_full_multiplicity) {
  const double w = std::sqrt(0.5);
  const detail::Matrix arc{{10, 0, 0, 1}, {10 * w, 10 * w, 0, w}, {0, 10, 0, 1}};
  const detail::Matrix line{{0, 20, 0, 2}, {0, 0, 0, 2}};
  const NurbsCurve nurbs = detail::approximated({arc, line}, 5, 1e-8);
  BOOST_TEST(nurbs.error_bound <= 1e-8);
  const Points round = nurbs.evaluate(Values::LinSpaced(500, 0, 1));
  BOOST_TEST((round.rowwise().norm().array() - 10).abs().maxCoeff() <= nurbs.error_bound);
  BOOST_TEST(distance(nurbs.evaluate(Values{{1, 1.5, 2}}), Points{{0, 10}, {0, 5}, {0, 0}}) < 1e-13);
  BOOST_TEST(std::count(nurbs.multiplicities.begin(), nurbs.multiplicities.end(), 5) == 1);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
