#include <cmath>

#include "epicycle/fit.hpp"
#include "numeric/fourier.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(fit_polar_test)

using RadiusLaw = std::function<double(double)>;

PolarTable table_of(const RadiusLaw& law, const Values& angles, double period = 2 * pi) {
  return {angles, angles.unaryExpr(law), period};
}

Values every(double step, double last) {
  return Values::LinSpaced(std::lround(last / step) + 1, 0, last * pi / 180);
}

/// From the points alone, whatever the parameter.
double radial_miss(const Points& points, const RadiusLaw& law, double from = 0) {
  double worst = 0;
  for (int i = 0; i < points.rows(); ++i) {
    const double angle = detail::wrapped(std::atan2(points(i, 1), points(i, 0)));
    if (angle >= from) worst = std::max(worst, std::abs(points.row(i).norm() - law(angle)));
  }
  return worst;
}

/// A harmonic rise of 10 and its return over half a turn, then a dwell.
double cam_law(double angle) { return angle < pi ? 35 - 5 * std::cos(2 * angle) : 30; }

BOOST_AUTO_TEST_CASE(a_law_is_recovered_from_uneven_rows_in_any_order) {
  const RadiusLaw law = [](double angle) { return 20 + 3 * std::cos(5 * angle) + std::sin(angle); };
  const PolarTable table = table_of(law, Random(1).values(40, -7, 7));
  for (const FitOptions& options : {FitOptions{}, FitOptions{.degree = 6}, FitOptions{.tolerance = 1e-3}}) {
    const TrigCurve curve = fit_polar(table, options).form;
    BOOST_TEST(curve.degree() == 6);
    BOOST_TEST((curve.evaluate(1.0) - law(1) * Vector(std::cos(1.0), std::sin(1.0), 0)).norm() < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(least_squares_solves_the_normal_equations) {
  Random random(2);
  const PolarTable table{random.values(60, 0, 2 * pi), random.values(60, 19, 21)};
  const Values residual =
      fit_polar(table, {.degree = 9}).form.evaluate(table.angles).rowwise().norm() - table.radii;
  BOOST_TEST((detail::harmonics_at(table.angles, 8).transpose() * residual).norm() < 1e-10);
}

BOOST_AUTO_TEST_CASE(a_dwell_stays_flat_with_rows_or_without) {
  for (const Values& angles : {every(10, 360), every(10, 180), every(1, 360)}) {
    const PolarTable table = table_of(cam_law, angles);
    // The rows do not show where the second derivative jumps by 20, which leaves this much in doubt.
    const double doubt = 20 * angles[1] * angles[1] / 32;
    const auto check = [&](const Curve& curve, double pace, double tolerance) {
      BOOST_TEST(radial_miss(curve.evaluate(Values(angles / pace)), cam_law) <= tolerance);
      BOOST_TEST(radial_miss(curve.sample(3000), cam_law, pi) < 1.2e-3 + tolerance);
      BOOST_TEST(radial_miss(curve.sample(3000), cam_law) < doubt + 3 * tolerance);
    };
    check(fit_polar(table).form, 1, 1e-10);
    check(fit_polar(table, {.tolerance = 0.01}).form, 1, 0.01);
    for (const int degree : {2, 3, 4, 7}) {
      check(fit_p_spline(table, degree).form, degree, 1e-10);
      const PSpline sparse = fit_p_spline(table, degree, 0.01).form;
      check(sparse, degree, 0.01);
      BOOST_TEST(sparse.knots().size() < 50);
    }
  }
}

BOOST_AUTO_TEST_CASE(noisy_uneven_rows_are_met) {
  Random random(3);
  Values angles = every(6, 354) + random.values(60, -0.04, 0.04);
  const PolarTable table{angles, random.values(60, 20, 21)};
  const auto miss = [&](const Curve& curve, double pace) {
    return (curve.evaluate(Values(angles / pace)).rowwise().norm() - table.radii).cwiseAbs().maxCoeff();
  };
  BOOST_TEST(miss(fit_polar(table).form, 1) < 1e-10);
  for (const int degree : {1, 2, 3, 6}) {
    BOOST_TEST(miss(fit_p_spline(table, degree).form, degree) < 1e-10);
    BOOST_TEST(miss(fit_p_spline(table, degree, 0.2).form, degree) <= 0.2);
  }
}

BOOST_AUTO_TEST_CASE(one_period_is_repeated) {
  const RadiusLaw law = [](double angle) { return 20 + 3 * std::sin(5 * angle); };
  const PolarTable table = table_of(law, every(4, 72), 2 * pi / 5);
  BOOST_TEST(fit_polar(table).form.degree() == 6);
  BOOST_TEST(radial_miss(fit_polar(table).form.sample(500), law) < 1e-10);
  BOOST_TEST(radial_miss(fit_p_spline(table, 3).form.sample(500), law) < 1e-3);
  BOOST_TEST(radial_miss(fit_p_spline(table, 4, 0.01).form.sample(500), law) < 0.02);
}

BOOST_AUTO_TEST_CASE(a_p_spline_reproduces_a_focal_conic) {
  const RadiusLaw law = [](double angle) { return 10 / (1 + 0.3 * std::cos(angle)); };
  const PSpline curve = fit_p_spline(table_of(law, every(30, 360)), 2).form;
  BOOST_TEST(curve.knots().size() == 12);
  BOOST_TEST(radial_miss(curve.sample(500), law) < 1e-11);
}

BOOST_AUTO_TEST_CASE(bad_tables_are_refused) {
  const Values angles = every(90, 360);
  BOOST_TEST(refuses([&] { fit_polar({angles, Values{{1, 2, 1, 2, 1.5}}}); }, "0 and 360 degrees"));
  BOOST_TEST(refuses([&] { fit_polar({angles, Values{{1, 2, 0, 2, 1}}}); }, "base radius"));
  BOOST_TEST(refuses([&] { fit_polar({angles, Values::Ones(5), 2.5}); }, "does not divide"));
  BOOST_TEST(refuses([&] { fit_polar({angles, Values::Ones(5), pi}); }, "at least 3"));
  BOOST_TEST(refuses([&] { fit_polar({angles, Values::Ones(5)}, {.degree = 9}); }, "degree 3 at most"));
  BOOST_TEST(refuses([&] { fit_polar({Values{{0, 0.1, 0.2, 3}}, Values{{9, 5, 1, 2}}}); }, "fall to zero"));
  BOOST_TEST(refuses([&] { fit_p_spline(table_of(cam_law, every(10, 180)), 1); }, "straight lines"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
